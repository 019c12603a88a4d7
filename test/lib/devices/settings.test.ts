import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { checkBackup } from "../../../lib/operations/backup";
import { createDevice } from "../../../lib/devices/create-device";
import { Job } from "../../../lib/devices/base/job";
import { backUp, diff, restore } from "../../../lib/operations/settings";
import { Rig } from "../../support/rig";

const stored = (name) => readFileSync(path.join(__dirname, `../../fixtures/backups-format-1/${name}.json`), "utf8");

function changed(schema, value) {
  if (schema.type === "boolean") return !value;
  if (schema.type === "number") return value + 1;
  if (schema.type === "list") return [{ volume: 20, correction: -0.125 }];
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, changed(schema.fields[name], part)]));
}

describe("settings", () => {
  let rig;
  const run = {
    backUp: (device) => rig.clock.run(backUp(device, new Job())),
    diff: async (device, backup, job = new Job()) => rig.clock.run(diff(device, backup, job)),
    restore: async (device, backup, save = false, job = new Job()) => rig.clock.run(restore(device, backup, save, job)),
  };
  const writes = () => [
    ...new Set(rig.log.map(({ command }) => command).filter((command) => !/^(get-|identify)/.test(command))),
  ];

  const MODELS = [
    ...["ESM50UL", "ESM250UL", "ESM1000UL", "ESM5000UL", "SKtemp"].flatMap((model) => [
      [model, "serial"],
      [model, "can"],
    ]),
    ["pid-board", "serial"],
    ["temp-meter", "serial"],
  ];
  for (const [model, kind] of MODELS) {
    it(`move from one ${model} on ${kind} to another, and leave its address and heater alone`, async () => {
      rig = new Rig(kind);
      const [old, spare] = [rig.add(model, 1), rig.add(model, 2)];
      const { settings, ...rest } = await run.backUp(old);
      const schemaOf = (name) => old.storedSettings.find((setting) => setting.name === name).schema;
      const tuned = Object.fromEntries(
        Object.entries(settings).map(([name, value]) => [name, changed(schemaOf(name), value)]),
      );
      await run.restore(old, { ...rest, settings: tuned });

      const backup = JSON.stringify(await run.backUp(old));
      assert.deepEqual(JSON.parse(backup).settings, tuned);
      rig.log.length = 0;
      assert.deepEqual(
        (await run.restore(spare, backup)).map(({ name }) => name),
        Object.keys(tuned),
      );
      assert.deepEqual(await run.diff(spare, backup), []);
      assert.deepEqual(
        writes().filter((name) => /address|heater|paused|target|manual|room|streaming|save/.test(name)),
        [],
      );
    });
  }

  for (const model of ["ESM1000UL", "SKtemp", "pid-board", "temp-meter"]) {
    it(`of format 1 still restore whole onto a ${model}`, async () => {
      rig = new Rig();
      const device = rig.add(model);
      assert.notDeepEqual(await run.restore(device, stored(model)), []);
      const { settings } = await run.backUp(device);
      for (const [name, value] of Object.entries(JSON.parse(stored(model)).settings))
        assert.deepEqual(settings[name], value);
    });
  }

  it("read the same however the backup's file was saved", async () => {
    rig = new Rig();
    const pump = rig.add("ESM1000UL");
    const text = stored("ESM1000UL");
    const utf16 = Buffer.from(`\uFEFF${text}`, "utf16le");
    const forms = [
      Buffer.from(text),
      `\uFEFF${text}`,
      Buffer.from(`\uFEFF${text}`),
      utf16,
      Buffer.from(utf16).swap16(),
      `\r\n${text.replaceAll("\n", "\r\n")}`,
    ];
    for (const form of forms)
      assert.deepEqual(
        checkBackup(pump, form).entries.map(({ value }) => value),
        Object.values(JSON.parse(text).settings),
      );
  });

  it("are written only where they differ, and saved on request", async () => {
    rig = new Rig();
    const pump = rig.add("ESM1000UL");
    const backup = await run.backUp(pump);
    backup.settings.backlash = 7;
    assert.deepEqual(await run.restore(pump, backup, true), [{ name: "backlash", device: 240, backup: 7 }]);
    assert.deepEqual(writes(), ["set-backlash", "save"]);
  });

  it("that a restore never writes, or that the wire lacks, are named and skipped", async () => {
    rig = new Rig("can");
    const job = new Job();
    await run.restore(
      rig.add("ESM1000UL"),
      { format: 1, model: "ESM1000UL", settings: { address: 5, "home-speed": 9 } },
      false,
      job,
    );
    assert.deepEqual([job.details.skipped, rig.sent()], [["address", "home-speed"], []]);
  });

  it("open when they name a setting that no restore writes, of this model or another", async () => {
    rig = new Rig();
    const job = new Job();
    const settings = { address: 5, heater: true, paused: false, target: 90, "manual-mode": 1, "room-temperature": 20 };
    const backup = { format: 1, model: "temp-meter", settings: { ...settings, "level-streaming": true } };
    await run.restore(rig.add("temp-meter"), backup, false, job);
    assert.deepEqual([job.details.skipped, rig.sent()], [Object.keys(backup.settings), []]);
  });

  it("open when a row that they hold has since been marked backup: false", async () => {
    rig = new Rig();
    const { model } = rig.add("ESM1000UL", 2);
    const commands = {
      ...model.commands,
      "set-current": { ...model.commands["set-current"], setting: { backup: false } },
    };
    const pump = createDevice({ ...model, commands }, { name: "later", address: 2, bus: rig.bus });
    const job = new Job();
    await run.restore(pump, { format: 1, model: model.name, settings: { current: 900, backlash: 7 } }, false, job);
    assert.deepEqual([job.details.skipped, writes()], [["current"], ["set-backlash"]]);
  });

  it("go back to their own channel", async () => {
    rig = new Rig();
    const board = rig.add("pid-board");
    await run.restore(board, { format: 1, model: "pid-board", channel: 3, settings: { p: 7 } });
    assert.deepEqual([board.unit.setting("p", 1), board.unit.setting("p", 3)], [400, 7]);
  });

  const BAD = {
    "no model": [{ model: undefined }, /names no model.*"ESM1000UL"/],
    "a table that names no slot": [{ settings: { calibration: [] } }, /calibration/],
    "another model's setting": [{ settings: { window: 1 } }, /window/],
    "another model": [{ model: "ESM50UL" }, /ESM50UL/],
    "a later format": [{ format: 2 }, /format/],
    "a bad last value": [{ settings: { backlash: 1, current: "much" } }, /current/],
    "an unknown setting": [{ settings: { backlash: 1, colour: 1 } }, /colour/],
    "no settings": [{ settings: undefined }, /settings/],
  };
  for (const [what, [change, text]] of Object.entries(BAD)) {
    it(`are refused whole for ${what}`, async () => {
      rig = new Rig();
      await assert.rejects(run.restore(rig.add("ESM1000UL"), { ...JSON.parse(stored("ESM1000UL")), ...change }), {
        code: "INVALID_INPUT",
        message: text,
      });
      assert.deepEqual(rig.sent(), []);
    });
  }

  it("are refused by a meter whose decimals would give them another meaning", async () => {
    rig = new Rig();
    const meter = rig.add("temp-meter");
    meter.unit.store("decimals", 0);
    await assert.rejects(run.restore(meter, stored("temp-meter")), {
      code: "INVALID_INPUT",
      message: /decimals is 0 but was 1/,
    });
    assert.deepEqual(writes(), []);
  });

  it("stop at a write that does not read back", async () => {
    rig = new Rig();
    rig.script("set-backlash", [">01RAE99"]);
    const job = new Job();
    const backup = { format: 1, model: "ESM1000UL", settings: { current: 900, backlash: 1, "home-speed": 5 } };
    await assert.rejects(run.restore(rig.add("ESM1000UL"), backup, true, job), {
      code: "DEVICE_ERROR",
      message: /backlash reads 240/,
    });
    assert.deepEqual([job.details.mended, writes()], [["current"], ["set-current", "set-backlash"]]);
  });

  it("reads a meter's backup whose numbers are texts as the clean one", async () => {
    rig = new Rig();
    const meter = rig.add("temp-meter");
    const quoted = JSON.parse(stored("temp-meter"), (_, value) => (typeof value === "object" ? value : String(value)));
    assert.deepEqual(await run.diff(meter, quoted), await run.diff(meter, stored("temp-meter")));
  });
});
