import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { encodeAscii } from "../../lib/protocol/ascii";
import { ROUTES } from "../../nodes/common/admin/api";
import { type NodeRedProcess, startNodeRed } from "../../scripts/harness/node-red-process";
import { describeStack } from "../../scripts/harness/toolchains";
import { useBrowser } from "../support/browser";
import { BENCH, Editor, EDITOR_STACKS, placed, TAB, useEditor } from "../support/editor";
import { ADMIN_AUTH, logIn, PASSWORD } from "../support/logins";
import { cleanupAfterEach } from "../support/tools";

const SETTINGS = { httpAdminRoot: "/lab/admin", adminAuth: ADMIN_AUTH };

const ON_A_BUS = { bus: { type: "lh-serial-bus", link: "simulated" }, to: 1 };
/** The body of each route's request, where it touches a bus. */
const BODIES = {
  ports: undefined,
  models: undefined,
  scan: ON_A_BUS,
  test: ON_A_BUS,
  read: { device: "pump", command: "get-status" },
};

const MARKUP = '<img src="x" class="injected"><b class="injected">1</b>';

for (const stack of EDITOR_STACKS) {
  describe(`adminAuth and another admin root in ${describeStack(stack)}`, function () {
    this.timeout(300_000);
    const open = useBrowser();
    let red: NodeRedProcess;
    before(async () => (red = await startNodeRed({ stack, settings: SETTINGS, flows: [TAB, ...BENCH] })));
    after(() => red?.stop());

    function call(route: string, body?: object, token?: string): Promise<Response> {
      return fetch(`${red.url}${SETTINGS.httpAdminRoot}/${route}`, {
        method: body ? "POST" : "GET",
        headers: { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) },
        body: JSON.stringify(body),
      });
    }

    async function statuses(token?: string) {
      const answers = {};
      for (const [name, route] of Object.entries(ROUTES))
        answers[name] = (await call(route, BODIES[name], token)).status;
      return answers;
    }

    async function tokenOf(username: string, scope: string): Promise<string> {
      const login = { client_id: "node-red-admin", grant_type: "password", scope, username, password: PASSWORD };
      return (await (await call("auth/token", login)).json()).access_token;
    }

    it("refuses every route without a token", async () => {
      assert.deepEqual(await statuses(), { ports: 401, models: 401, scan: 401, test: 401, read: 401 });
    });

    it("lets a read-only user read a deployed device, but open no port and scan no bus", async () => {
      assert.deepEqual(await statuses(await tokenOf("guest", "read")), {
        ports: 200,
        models: 200,
        scan: 401,
        test: 401,
        read: 200,
      });
      assert.deepEqual(await statuses(await tokenOf("owner", "*")), {
        ports: 200,
        models: 200,
        scan: 200,
        test: 200,
        read: 200,
      });
    });

    for (const [username, outcome] of [
      ["owner", "Address 2: probe board"],
      ["guest", "Your login does not allow this."],
    ]) {
      it(`answers Scan in the editor of the ${username}`, async () => {
        const { page } = await open(`${red.url}${SETTINGS.httpAdminRoot}/`);
        await logIn(page, username);
        const editor = new Editor(page);
        await editor.ready();
        await editor.open("pump");
        assert.ok((await editor.options("model")).includes("SKtemp – Probe board"));
        await page.getByRole("button", { name: "Scan" }).click();
        await page.getByText(outcome).waitFor();
      });
    }
  });

  describe(`others' text in ${describeStack(stack)}`, function () {
    this.timeout(300_000);
    const later = cleanupAfterEach();
    const start = useEditor(stack);

    it("shows markup in a name, a version and a port's description as text", async () => {
      let connections = 0;
      const board = createServer((socket) => {
        connections += 1;
        socket.on("error", () => socket.destroy());
        socket.on(
          "data",
          (request) =>
            String(request).startsWith(">01A") && socket.write(encodeAscii({ address: 1, body: `A${MARKUP}` })),
        );
      });
      await once(board.listen(0, "127.0.0.1"), "listening");
      later(() => board.close());
      const { port } = board.address() as AddressInfo;
      const flows = [
        TAB,
        { id: "bus", type: "lh-serial-bus", name: MARKUP, link: "tcp", host: "127.0.0.1", port, timeout: 10_000 },
        { id: "probe", type: "lh-device", name: MARKUP, model: "SKtemp", serialBus: "bus" },
        ...placed([
          { type: "lh-stop", device: "probe" },
          { type: "lh-command", device: "probe", command: MARKUP, value: MARKUP, valueType: MARKUP },
          { type: "lh-air-gap", name: MARKUP, which: MARKUP },
        ]),
      ];
      const { page, editor, errors } = await start({ flows });
      const assertNoMarkup = async () => assert.equal(await page.locator(".injected").count(), 0);

      await editor.node("lh-stop").getByText(`stop ${MARKUP}`).waitFor();
      for (const [id, field] of [
        ["lh-stop", "device"],
        ["lh-command", "command"],
        ["lh-air-gap", "which"],
      ]) {
        await editor.open(id);
        assert.ok((await editor.options(field)).includes(MARKUP), id);
        await assertNoMarkup();
        await editor.cancel();
      }

      await editor.open("probe");
      await page.getByRole("button", { name: "Test connection" }).click();
      await page.locator(".lh-result").getByText(`get-version: ${MARKUP}`).waitFor();
      await assertNoMarkup();
      assert.equal(connections, 1, "the test uses the connection that the flow holds");
      await editor.cancel();

      await page.route(`**/${ROUTES.ports}*`, (route) =>
        route.fulfill({ json: [{ path: "COM7", description: MARKUP }] }),
      );
      await editor.open("bus");
      await editor.input("link").selectOption("serial");
      await page.getByLabel("List the serial ports").click();
      await page.locator(".lh-suggestions").getByText(MARKUP).waitFor();
      await assertNoMarkup();
      assert.deepEqual(errors, []);
    });
  });
}
