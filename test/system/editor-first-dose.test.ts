import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { name as PACKAGE_NAME } from "../../package.json";
import { until } from "../../scripts/harness/system";
import { describeStack } from "../../scripts/harness/toolchains";
import { ROOT } from "../../scripts/root";
import { type Editor, EDITOR_STACKS, TAB, useEditor } from "../support/editor";

async function wire(editor: Editor, from: string, to: string): Promise<void> {
  await editor.node(from).locator(".red-ui-flow-port-output .red-ui-flow-port").first().hover({ force: true });
  await editor.page.mouse.down();
  await editor.node(to).locator(".red-ui-flow-port-input .red-ui-flow-port").first().hover({ force: true });
  await editor.page.mouse.up();
}

async function openFromCanvas(editor: Editor, id: string): Promise<void> {
  // A double click counts only if both clicks fall close together in time, which a busy machine cannot promise.
  await editor.node(id).locator(".red-ui-flow-node").click({ force: true });
  await editor.page.keyboard.press("Enter");
  await editor.formShown("device");
}

async function deployAndInject(editor: Editor, red, inject: string): Promise<void> {
  const starts = () => red.log().match(/Started flows/g).length;
  const before = starts();
  await editor.page.locator("#red-ui-header-button-deploy").click();
  await red.waitFor("the deploy", () => starts() > before, 60_000);
  await editor.page.waitForFunction(() => !RED.nodes.dirty());
  await editor
    .node(inject)
    .locator(".red-ui-flow-node-button-button")
    .click({ position: { x: 4, y: 8 } });
}

async function debugSidebarShows(editor: Editor, text: RegExp): Promise<void> {
  await editor.page.evaluate(() => RED.sidebar.show("debug"));
  await editor.page.locator(".red-ui-debug-msg-payload").getByText(text).waitFor();
}

for (const stack of EDITOR_STACKS) {
  describe(`a first dose in the editor of ${describeStack(stack)}`, function () {
    this.timeout(300_000);
    const start = useEditor(stack);

    it("goes from the palette to a dose, with a bus and a device set up by Scan", async () => {
      const { red, page, editor, errors } = await start({ flows: [TAB] });
      const ids: string[] = [];
      for (const type of ["inject", "lh-home", "lh-aspirate", "lh-dispense", "debug"]) {
        ids.push(await editor.dragFromPalette(type, 100 + 90 * ids.length));
      }
      const [inject, home, aspirate, dispense] = ids;
      for (let at = 1; at < ids.length; at++) await wire(editor, ids[at - 1], ids[at]);

      await openFromCanvas(editor, home);
      await page.locator("#node-input-btn-device-add").click();
      await editor.formShown("model");
      await editor.type("name", "left pump");
      await editor.input("model").selectOption("ESM1000UL");
      await editor.type("address", "3");
      await page.locator("#node-config-input-btn-serialBus-add").click();
      await editor.formShown("link");
      await editor.input("link").selectOption("simulated");
      await editor.save("model");

      await page.getByRole("button", { name: "Scan" }).click();
      await page.getByText("Address 3: pump").waitFor();
      await editor.type("address", "7");
      await page.getByRole("button", { name: "Use" }).click();
      assert.equal(await editor.input("address").inputValue(), "3");
      await page.getByRole("button", { name: "Test connection" }).click();
      await page.getByText("The device answered").waitFor();
      await editor.save("onlyIfNeeded");
      await editor.row("device").locator("option:checked", { hasText: "left pump" }).waitFor({ state: "attached" });
      await editor.save();

      await openFromCanvas(editor, aspirate);
      await editor.input("device").selectOption({ index: 0 });
      await editor.type("volume", "100");
      await editor.save();
      await openFromCanvas(editor, dispense);
      await editor.input("device").selectOption({ index: 0 });
      await editor.chooseType("volume", "all");
      await editor.save();
      await editor.node(aspirate).getByText("aspirate 100 µL").waitFor();
      await editor.node(dispense).getByText("dispense all").waitFor();
      const { volume, volumeType } = (await editor.flow())[dispense];
      assert.deepEqual([volume, volumeType], ["all", "str"]);

      await deployAndInject(editor, red, inject);
      await debugSidebarShows(editor, /^100$/);
      assert.deepEqual(red.debug(), [100]);
      assert.deepEqual(errors, []);
    });

    it("imports the first sample through the menu, and runs it", async () => {
      const { red, page, editor, errors } = await start({ flows: [TAB] });
      await page.locator("#red-ui-header-button-sidemenu").click();
      await page.locator("#menu-item-import").click();
      const dialog = page.locator("#red-ui-clipboard-dialog");
      await dialog.getByRole("link", { name: "Examples" }).click();
      await dialog.getByText(PACKAGE_NAME).click();
      await dialog.getByText("01 First dose").click();
      await page.locator("#red-ui-clipboard-dialog-ok").click();
      const imported = async () => Object.values(await editor.flow()).find((node) => node.type === "inject");
      const inject = await until("the import", imported);
      await page.locator("#red-ui-workspace-tabs").getByText("First dose").click();

      await deployAndInject(editor, red, inject.id);
      await red.waitFor("the result", () => red.debug("result").length > 0, 120_000);
      await debugSidebarShows(editor, /Dosed 100 µL at 37 °C/);
      assert.deepEqual(errors, []);
    });

    it("marks none of our nodes in any sample", async () => {
      const samples = readdirSync(join(ROOT, "examples")).filter((file) => file.endsWith(".json"));
      const nodes = samples.flatMap((file) => JSON.parse(readFileSync(join(ROOT, "examples", file), "utf8")));
      const ours = nodes
        .filter(({ type }) => type.startsWith("lh-"))
        .map((node) => ({ ...node, g: undefined, wires: node.wires && [] }));
      const { editor } = await start({ flows: [...nodes.filter(({ type }) => type === "tab"), ...ours] });
      assert.ok(ours.length > samples.length);
      assert.deepEqual(await editor.invalid(), {});
    });
  });
}
