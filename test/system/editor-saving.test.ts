import assert from "node:assert/strict";
import manifest from "../../package.json";
import { describeStack } from "../../scripts/harness/toolchains";
import { BENCH, type Editor, EDITOR_STACKS, placed, TAB, useEditor } from "../support/editor";

const CONFIG_TYPES = ["lh-serial-bus", "lh-can-bus", "lh-device", "lh-liquid"];
const ACTION_TYPES = Object.keys(manifest["node-red"].nodes).filter((type) => !CONFIG_TYPES.includes(type));

/** What has no default. */
const NEEDED = {
  "lh-watch": { device: "probe", command: "get-pressure" },
  "lh-request": { actions: [{ name: "home" }], outputs: 1 },
  "lh-scan": { serialBus: "bus" },
  "lh-trace": { serialBus: "bus" },
};

const BARE = [
  ...BENCH,
  { id: "can", type: "lh-can-bus", link: "simulated" },
  { id: "liquid", type: "lh-liquid" },
  ...placed(ACTION_TYPES.map((type) => ({ type, ...NEEDED[type] }))),
];

/** Numbers, units, variables and spellings that a form would not write itself. */
const HAND_WRITTEN = [
  {
    id: "port",
    type: "lh-serial-bus",
    d: true,
    link: "",
    path: "${PORT}",
    baudRate: 250000,
    stopBits: 2,
    retries: 0,
    echo: "${ECHO}",
  },
  { id: "can", type: "lh-can-bus", link: "simulated", bitrate: "${RATE}", timeout: "0.3 s" },
  {
    id: "far",
    type: "lh-device",
    model: "SKtemp",
    address: "${ADDRESS}",
    canBus: "can",
    serialBus: "",
    maxTemp: "122 °F",
  },
  {
    id: "oil",
    type: "lh-liquid",
    aspirateSpeed: 20,
    dispenseDelay: null,
    correction: [
      { commanded: "11", volume: "0.01 mL" },
      { volume: 200, commanded: "${TOP}" },
    ],
  },
  ...placed([
    { type: "lh-home", device: "pump", onlyIfNeeded: "true", allowRetained: "${RETAINED}" },
    {
      type: "lh-aspirate",
      device: "pump",
      volume: 100,
      volumeType: "num",
      speed: "${SPEED}",
      liquid: "oil",
      probe: "far",
    },
    { type: "lh-dispense", device: "", volume: " ALL ", volumeType: "str", allowRetained: 0 },
    { type: "lh-mix", device: "pump", volume: "${VOLUME}", volumeType: "num", cycles: "" },
    { type: "lh-read-volume", device: "pump", output: "" },
    {
      type: "lh-set-temp",
      device: "probe",
      temperature: "98.6 °F",
      temperatureType: "str",
      wait: true,
      hold: 0,
      tolerance: "0,5",
    },
    {
      type: "lh-command",
      device: "probe",
      command: "set-steady-pid",
      value: '{ "d": 3, "p": "1", "i": 2 }',
      valueType: "json",
    },
    { type: "lh-command", id: "flag", device: "probe", command: "set-heater", value: "true", valueType: "bool" },
    { type: "lh-command", id: "context", command: "aspirate", value: "dose", valueType: "flow" },
    { type: "lh-set-temp", id: "fine", device: "board", temperature: 37.125, temperatureType: "num" },
    { type: "lh-calibrate", device: "pump", table: 0, direction: "", pressure: "101.3 kPa" },
  ]),
];

async function assertSavingChangesNothing(editor: Editor, nodes: { id: string }[]): Promise<void> {
  assert.deepEqual(await editor.invalid(), {});
  const before = await editor.flow();
  for (const { id } of nodes) {
    await editor.open(id);
    assert.deepEqual(
      await editor.page.locator(".lh-problem:visible, .lh-form .input-error:visible").allInnerTexts(),
      [],
      id,
    );
    assert.doesNotMatch(
      await editor.page.locator(".lh-form").innerText(),
      /\b(field|hint|option|text|range)\.\w|__/,
      id,
    );
    await editor.save();
    assert.deepEqual(await editor.flow(), before, id);
    assert.equal(await editor.page.evaluate(() => RED.nodes.dirty()), false, id);
  }
  assert.deepEqual(await editor.invalid(), {});
}

for (const stack of EDITOR_STACKS) {
  describe(`opening and saving forms in ${describeStack(stack)}`, function () {
    this.timeout(600_000);
    const start = useEditor(stack);

    it("changes nothing in any node that leaves its properties out", async () => {
      const { editor, errors } = await start({ flows: [TAB, ...BARE] });
      await assertSavingChangesNothing(editor, BARE);
      assert.deepEqual(errors, []);
    });

    it("changes nothing in a flow written by hand, also in Chinese", async () => {
      const { editor, errors } = await start({ flows: [TAB, ...BENCH, ...HAND_WRITTEN] }, { language: "zh-CN" });
      await assertSavingChangesNothing(editor, HAND_WRITTEN);
      assert.deepEqual(errors, []);
    });

    it("saves just what the user changed, and undoes it", async () => {
      const { page, editor, errors } = await start({ flows: [TAB, ...BENCH, ...HAND_WRITTEN] });
      const before = await editor.flow();
      await editor.open("lh-aspirate");
      await editor.type("speed", "50");
      await editor.input("probe").selectOption("probe");
      await editor.showMoreOptions();
      await editor.input("allowRetained").check();
      await editor.save();
      const edited = { ...before["lh-aspirate"], speed: "50", probe: "probe", allowRetained: true };
      assert.deepEqual(await editor.flow(), { ...before, "lh-aspirate": edited });
      assert.deepEqual(await page.evaluate(() => RED.nodes.node("far").users.length), 0);
      await page.evaluate(() => RED.actions.invoke("core:undo"));
      assert.deepEqual(await editor.flow(), before);

      // To Node-RED's own comparison, 0 and an empty field are the same.
      await editor.open("port");
      await editor.type("retries", "");
      await editor.save();
      assert.deepEqual((await editor.flow()).port, { ...before.port, retries: "" });

      await editor.open("lh-mix");
      await editor.type("cycles", "none");
      await editor.cancel();
      assert.deepEqual((await editor.flow())["lh-mix"], before["lh-mix"]);
      assert.deepEqual(await editor.invalid(), {});
      assert.deepEqual(errors, []);
    });
  });
}
