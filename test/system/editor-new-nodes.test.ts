import assert from "node:assert/strict";
import { ROUTES } from "../../nodes/common/admin/api";
import { until } from "../../scripts/harness/system";
import { describeStack } from "../../scripts/harness/toolchains";
import { BENCH, EDITOR_STACKS, placed, TAB, useEditor } from "../support/editor";

for (const stack of EDITOR_STACKS) {
  describe(`forms that start right in ${describeStack(stack)}`, function () {
    this.timeout(300_000);
    const start = useEditor(stack);

    it("starts a new node with the only suitable device and a number, and leaves a saved one alone", async () => {
      const { editor, errors } = await start({ flows: [TAB, ...BENCH, ...placed([{ type: "lh-mix" }])] });
      const aspirate = await editor.dragFromPalette("lh-aspirate", 200);
      const heat = await editor.dragFromPalette("lh-set-temp", 300);
      const stop = await editor.dragFromPalette("lh-stop", 400);
      const flow = await editor.flow();
      const { device, probe, volume, volumeType } = flow[aspirate];
      assert.deepEqual([device, probe, volume, volumeType], ["pump", "", "", "num"]);
      assert.deepEqual([flow[heat].device, flow[heat].temperatureType, flow[stop].device], ["", "num", ""]);
      assert.match((await editor.invalid())[aspirate].join(), /^Volume: Fill/);

      await editor.open(aspirate);
      assert.equal(await editor.input("allowRetained").count(), 0);
      await editor.chooseType("volume", "msg");
      await editor.save();
      const saved = (await editor.flow())[aspirate];
      assert.deepEqual([saved.volume, saved.volumeType], ["payload", "msg"]);

      await editor.open("lh-mix");
      await editor.type("cycles", "5");
      await editor.save();
      assert.deepEqual((await editor.flow())["lh-mix"], { ...flow["lh-mix"], cycles: "5" });
      assert.deepEqual(errors, []);
    });

    it("presets offAtShutdown for a new heater only, and suggests a scanned pump's size", async () => {
      const { page, editor, errors } = await start({ flows: [TAB, ...BENCH] });
      const add = async (name: string, choose: () => Promise<unknown>) => {
        await page.evaluate(() => RED.editor.editConfig("", "lh-device", "_ADD_"));
        await editor.formShown("model");
        await editor.type("name", name);
        await editor.input("serialBus").selectOption("bus");
        await choose();
        await editor.save();
        return Object.values(await editor.flow()).find((node) => node.name === name);
      };
      assert.equal((await add("heater", () => editor.input("model").selectOption("temp-meter"))).offAtShutdown, true);
      assert.equal((await add("board", () => editor.input("model").selectOption("pid-board"))).offAtShutdown, false);
      const pump = await add("found", async () => {
        const scanned = page.waitForResponse(`**/${ROUTES.scan}*`);
        await page.getByRole("button", { name: "Scan" }).click();
        await scanned;
        await page.getByText("Address 1: Pump, probably ESM250UL").waitFor();
        await page.getByRole("button", { name: "Use" }).first().click();
      });
      assert.deepEqual([pump.model, pump.offAtShutdown], ["ESM250UL", false]);

      await editor.open("probe");
      assert.equal(await editor.input("offAtShutdown").isChecked(), false);
      await editor.type("maxTemp", "50");
      await editor.save();
      assert.equal((await editor.flow()).probe.offAtShutdown, undefined);
      assert.deepEqual(errors, []);
    });

    it("marks the nodes whose device is deleted, until that is undone or another is chosen", async () => {
      const nodes = placed([
        { type: "lh-aspirate", device: "pump", probe: "" },
        { type: "lh-stop", device: "pump" },
      ]);
      const { page, editor, errors } = await start({ flows: [TAB, ...BENCH, ...nodes] });
      const marked = async () => Object.keys(await editor.invalid()).join();
      const deletePump = async () => {
        await editor.open("pump");
        await editor.delete();
        await until("the marks", async () => (await marked()) === "lh-aspirate,lh-stop");
      };
      await deletePump();
      assert.match((await editor.invalid())["lh-stop"].join(), /no longer exists/);
      assert.equal((await editor.flow())["lh-aspirate"].probe, "");
      await page.evaluate(() => RED.actions.invoke("core:undo"));
      await until("the marks to go", async () => (await marked()) === "");

      await deletePump();
      await editor.open("lh-stop");
      await editor.save();
      assert.equal((await editor.flow())["lh-stop"].device, "pump");
      await editor.open("lh-aspirate");
      await editor.input("device").selectOption("_ADD_");
      await editor.save();
      assert.equal(await marked(), "lh-stop");
      assert.deepEqual(errors, []);
    });

    it("reads a setting's current value into the command form", async () => {
      const nodes = placed([
        { type: "lh-command", device: "pump", command: "set-aspirate-speed", allowRetained: true },
      ]);
      const { page, editor, errors } = await start({ flows: [TAB, ...BENCH, ...nodes] });
      await editor.open("lh-command");
      assert.ok(await editor.input("allowRetained").isChecked(), "a rare option that is in use is not folded away");
      await page.getByRole("button", { name: "Read current value" }).click();
      const answer = await page.getByText("The device answered get-aspirate-speed").innerText();
      await page.getByRole("button", { name: "Use" }).click();
      await editor.input("command").selectOption("home");
      assert.equal(await editor.row("current").isVisible(), false);
      await editor.input("command").selectOption("set-aspirate-speed");
      assert.equal(await page.getByText("The device answered").count(), 0);
      await editor.save();
      const { value, valueType } = (await editor.flow())["lh-command"];
      assert.deepEqual([answer, valueType], [`The device answered get-aspirate-speed: ${value} µL/s`, "num"]);
      assert.deepEqual(errors, []);
    });
  });
}
