import assert from "node:assert/strict";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import helper from "node-red-node-test-helper";
import { encodeAscii } from "../../lib/protocol/ascii";
import { ROUTES } from "../../nodes/common/admin/api";
import { bench, bus, device, idOf, loadFlow, node, unloadFlow } from "../support/flow";

const post = (route: string, body: object, query = "") => helper.request().post(`/${route}${query}`).send(body);
const read = (name: string, command: string, more = {}) => post(ROUTES.read, { device: idOf(name), command, ...more });

describe("the admin routes", () => {
  afterEach(unloadFlow);

  it("read a deployed device's value, on the channel that is asked for", async () => {
    const flow = await loadFlow([...bench(), device("board", "pid-board", 3), node("set-temp", "board")]);
    await flow.run("set-temp", { payload: 41, channel: 2 });
    assert.deepEqual((await read("board", "get-target", { channel: "2" })).body, { value: 41, unit: "°C" });
    assert.notEqual((await read("board", "get-target")).body.value, 41);
    const slot = { table: 1, direction: "dispense" };
    assert.deepEqual((await read("pump", "get-calibration", { value: slot })).body.value, { ...slot, points: [] });
  });

  it("list get-state for every model, and read it", async () => {
    await loadFlow(bench());
    for (const { model, commands, maxAddress } of (await helper.request().get(`/${ROUTES.models}`)).body) {
      assert.deepEqual(commands.find(({ name }) => name === "get-state").buses, Object.keys(maxAddress), model);
    }
    assert.equal((await read("probe", "get-state")).body.value.heater, false);
  });

  it("refuse to read with a write, a stroke or a node that is no deployed device, and send nothing", async () => {
    const flow = await loadFlow([...bench(), node("trace", undefined, { serialBus: "bus" })]);
    const answers = [
      await read("pump", "home"),
      await read("probe", "set-target", { value: 37 }),
      await read("pump", "constructor"),
      await read("gone", "get-status"),
      await post(ROUTES.read, { device: "bus", command: "get-status" }),
    ];
    assert.deepEqual(
      answers.map(({ status, body }) => `${status} ${body.code}`),
      ["400 INVALID_INPUT", "400 INVALID_INPUT", "400 UNSUPPORTED", "400 CONFIG", "400 CONFIG"],
    );
    assert.deepEqual(flow.seen.out0, []);
  });

  it("do not take an axis for the tested device, and never send it X, which writes its parameters", async () => {
    const requests: string[] = [];
    const axis = createServer((socket) =>
      socket
        .on("error", () => undefined)
        .on("data", (data) => {
          const code = String(data)[3];
          const body = { g: "g01", E: "E00000000" }[code];
          requests.push(code);
          if (body) socket.write(encodeAscii({ address: 1, body }));
        }),
    );
    await once(axis.listen(0, "127.0.0.1"), "listening");
    try {
      const gateway = bus({ link: "tcp", host: "127.0.0.1", port: (axis.address() as AddressInfo).port, retries: 0 });
      await loadFlow([gateway]);
      for (const model of ["ESM1000UL", "SKtemp"]) {
        const { status } = await post(ROUTES.test, { bus: gateway, device: { model, address: 1 } });
        assert.equal(status, 400, model);
      }
      assert.ok(requests.length > 0);
      assert.deepEqual(
        requests.filter((code) => code === "X"),
        [],
      );
    } finally {
      axis.close();
    }
  });

  it("test a simulated device of each kind", async () => {
    await loadFlow(bench());
    for (const model of ["ESM1000UL", "SKtemp", "pid-board", "temp-meter"]) {
      const { body } = await post(ROUTES.test, { bus: bus(), device: { model, address: 1 } });
      assert.ok(body.reading, `${model}: ${body.message}`);
    }
  });

  it("answer in the language that is asked for, and by default in English", async () => {
    await loadFlow(bench());
    assert.deepEqual((await post(ROUTES.scan, {})).body, { code: "CONFIG", message: "choose a bus first." });
    assert.deepEqual((await post(ROUTES.scan, {}, "?lang=zh-CN")).body, { code: "CONFIG", message: "请先选择总线。" });
    const [pump] = (await helper.request().get(`/${ROUTES.models}?lang=zh-CN`)).body;
    assert.deepEqual([pump.title, pump.capabilities], ["柱塞泵", ["strokes"]]);
    assert.deepEqual(
      pump.commands.filter(({ summary }) => !/\p{Script=Han}/u.test(summary)),
      [],
    );
  });
});
