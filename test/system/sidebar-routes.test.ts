import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { SIDEBAR_ROUTES as ROUTES } from "../../nodes/sidebar/api";
import { startNodeRed } from "../../scripts/harness/node-red-process";
import { until } from "../../scripts/harness/system";
import { BENCH, TAB } from "../support/editor";
import { ADMIN_AUTH, PASSWORD } from "../support/logins";

describe("the sidebar's routes, under adminAuth and another admin root", function () {
  this.timeout(120_000);
  let red, owner, guest;

  const post = (route, body, token?) =>
    fetch(`${red.url}/lab/${route}`, {
      method: "POST",
      headers: { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) },
      body: JSON.stringify(body),
    });
  const ask = async (route, body, token = owner) => (await post(route, body, token)).json();
  async function logIn(username, scope) {
    const login = { client_id: "node-red-admin", grant_type: "password", scope, username, password: PASSWORD };
    return (await (await post("auth/token", login)).json()).access_token;
  }
  async function run(request, route: string = ROUTES.act) {
    const sent = { id: randomUUID(), device: "pump", ...request };
    let state = await ask(route, sent);
    while (state.is === "running") state = await ask(ROUTES.task, sent);
    return state;
  }
  const pump = async () => (await ask(ROUTES.overview, {})).devices.find(({ id }) => id === "pump");

  before(async () => {
    const settings = { httpAdminRoot: "/lab", adminAuth: ADMIN_AUTH };
    red = await startNodeRed({ settings, flows: [TAB, ...BENCH] });
    [owner, guest] = [await logIn("owner", "*"), await logIn("guest", "read")];
  });
  after(() => red?.stop());

  it("gives nothing without a token", async () => {
    for (const route of Object.values(ROUTES)) assert.equal((await post(route, { device: "pump" })).status, 401, route);
  });

  it("lets a read-only user look, but move and write nothing", async () => {
    const home = { id: "guest", device: "pump", task: "home" };
    for (const route of [ROUTES.act, ROUTES.stop]) assert.equal((await post(route, home, guest)).status, 401);
    assert.equal((await ask(ROUTES.read, home, guest)).code, "INVALID_INPUT");
    assert.equal((await ask(ROUTES.overview, {}, guest)).devices.length, 3);
    assert.deepEqual((await ask(ROUTES.history, home, guest)).entries, []);
  });

  it("reads the settings and checks the hardware of each kind of device", async () => {
    for (const device of ["pump", "probe", "board"]) {
      const { result } = await run({ device, task: "settings" }, ROUTES.read);
      assert.ok(result.length > 2 && result.every(({ value }) => value !== undefined), device);
      assert.match((await run({ device, task: "check" }, ROUTES.read)).result, /^(\d+) of \1 reads answered.*→.*←/s);
    }
  });

  it("restores a backup, and refuses what a flow would be refused", async () => {
    const { result: backup } = await run({ task: "backup" });
    assert.equal((await run({ task: "write", name: "aspirate-speed", value: "77" })).result, 77);
    assert.deepEqual((await run({ task: "restore", value: JSON.stringify(backup) })).result, ["aspirate-speed"]);
    assert.equal((await run({ task: "write", name: "aspirate-speed", value: "" })).failure.code, "INVALID_INPUT");
    assert.equal((await run({ task: "aspirate", value: 10 })).failure.code, "NOT_HOMED");
    assert.equal((await run({ task: "heat", device: "probe", value: 500 })).failure.code, "INVALID_INPUT");
    assert.equal((await run({ task: "resume" })).failure.code, "INVALID_INPUT");
  });

  it("halts a stroke with Stop", async () => {
    await run({ task: "home" });
    await run({ task: "write", name: "aspirate-speed", value: 10 });
    const stroke = run({ task: "aspirate", value: 200 });
    await until("the stroke", async () => (await pump()).stroke);
    assert.equal((await ask(ROUTES.stop, {})).stopped, 2);
    assert.equal((await stroke).failure.mayHaveMoved, true);
  });

  it("doses once for a request that is sent again, also after a restart", async () => {
    await run({ task: "home" });
    const request = { id: "once", task: "aspirate", value: 5 };
    const outcomes = await Promise.all([run(request), run(request)]);
    assert.deepEqual(
      outcomes.map(({ result }) => result),
      [5, 5],
    );
    assert.equal((await pump()).state.held, 5);
    assert.equal((await ask(ROUTES.csv, { device: "pump" })).match(/,once,/g).length, 1);
    red = await red.restart();
    owner = await logIn("owner", "*");
    assert.equal((await run(request)).failure.code, "DUPLICATE");
  });
});
