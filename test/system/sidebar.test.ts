import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder, until } from "../../scripts/harness/system";
import { describeStack } from "../../scripts/harness/toolchains";
import { BENCH, EDITOR_STACKS, placed, TAB, useEditor } from "../support/editor";
import { startServedSimulator } from "../support/served-simulator";
import { Sidebar, worklistFlow } from "../support/sidebar";
import { cleanupAfterEach, needsTool } from "../support/tools";

const MARKUP = '<img src="x" class="injected">';

for (const stack of EDITOR_STACKS) {
  describe(`the sidebar in ${describeStack(stack)}`, function () {
    this.timeout(300_000);
    const later = cleanupAfterEach();
    const start = useEditor(stack);

    async function simulatorOnPort(context, options) {
      needsTool(context, "socat");
      const path = join(temporaryFolder("sidebar"), "port");
      const simulator = await startServedSimulator({ pty: path, ...options });
      later(simulator.stop);
      return { path, simulator };
    }

    it("goes from an empty tab and two devices at address 1 to a first dose in at most 12 clicks", async function () {
      const { path, simulator } = await simulatorOnPort(this, { factory: true });
      const { page, editor, errors } = await start({ flows: [TAB] });
      const sidebar = new Sidebar(page);
      await sidebar.open();
      await sidebar.type("Serial port", path);
      await sidebar.press("Scan");
      await sidebar.press("Move the SKtemp to address 2");
      await sidebar.press("Add");
      await sidebar.press("Deploy");
      await sidebar.press("Home");
      await sidebar.shows("Homed.");
      await sidebar.press("Aspirate");
      await sidebar.shows("Aspirated 100 µL.");
      sidebar.clicks++;
      await sidebar.button("Dispense").dblclick();
      await sidebar.shows("Dispensed 100 µL.");
      console.log(`      ${sidebar.clicks} clicks`);
      assert.ok(sidebar.clicks <= 12);
      assert.deepEqual(simulator.moves().slice(1), ["aspirate 100 µL", "dispense 100 µL"]);

      await sidebar.tab("Settings");
      await sidebar.type("aspirate-speed", "321");
      await sidebar.press("Write");
      await sidebar.shows("Written and read back.");
      await sidebar.tab("History");
      await sidebar.shows("set-aspirate-speed 321");

      await sidebar.choose("Probe board");
      await sidebar.tab("Tools");
      await sidebar.type("Move to", "5");
      await sidebar.press("Change address");
      await sidebar.shows("It answers at address 5");
      assert.equal(Object.values(await editor.flow()).find(({ model }) => model === "SKtemp").address, 5);
      assert.deepEqual(errors, []);
    });

    it("offers to find a silent device, and finds it at another baud rate", async function () {
      const { path } = await simulatorOnPort(this, { baudRate: 9600 });
      const flows = [
        TAB,
        { id: "bus", type: "lh-serial-bus", path },
        { id: "pump", type: "lh-device", model: "ESM1000UL", serialBus: "bus" },
        ...placed([
          { type: "inject", props: [], repeat: "", payload: "", payloadType: "date", wires: [["lh-read-volume"]] },
          { type: "lh-read-volume", device: "pump" },
        ]),
      ];
      const { red, page, editor } = await start({ flows });
      const sidebar = new Sidebar(page);
      await red.inject("inject");
      await page.locator(".red-ui-notification").getByRole("button", { name: "Find it" }).click();
      await sidebar.shows("at 9600 baud");
      await sidebar.press("Use");
      assert.deepEqual(await editor.invalid(), {});
      await sidebar.press("Deploy");
      await sidebar.shows("not homed");
    });

    // To keep the suite short, this runs on one Node-RED only.
    if (stack === EDITOR_STACKS.at(-1))
      it("downloads, restores and checks on CAN, and shows the devices that are added to a flow", async () => {
        const flows = [
          TAB,
          { id: "can", type: "lh-can-bus", link: "simulated" },
          { id: "probe", type: "lh-device", name: "Needle", model: "SKtemp", canBus: "can" },
          ...placed([{ type: "lh-read-temp", device: "probe" }]),
        ];
        const { page, errors } = await start({ flows });
        const sidebar = new Sidebar(page);
        async function download(button: string) {
          const [file] = await Promise.all([page.waitForEvent("download"), sidebar.press(button)]);
          return readFileSync(await file.path(), "utf8");
        }
        await sidebar.show();
        await sidebar.tab("Settings");
        const backup = JSON.parse(await download("Back up"));
        backup.settings["level-sensitivity"] = 21;
        const file = {
          name: `${MARKUP}.json`,
          mimeType: "application/json",
          buffer: Buffer.from(JSON.stringify(backup)),
        };
        await sidebar.root.locator("input[type=file]").setInputFiles(file);
        await sidebar.shows(file.name);
        assert.equal(await page.locator(".injected").count(), 0);
        await sidebar.press("Yes");
        await sidebar.shows("Written and read back: level-sensitivity.");
        await sidebar.tab("History");
        assert.match(await download("CSV file"), /set-level-sensitivity/);

        // The simulator's firmware version is fixed, so the markup goes in on the way to the browser.
        await page.route(/sidebar\/(read|task)/, async (route) => {
          const json = await (await route.fetch()).json();
          await route.fulfill({ json: { ...json, result: json.result?.replace("SIM1.00", `</textarea>${MARKUP}`) } });
        });
        await sidebar.tab("Tools");
        await sidebar.press("Run the check");
        const report = await download("Download");
        assert.match(report, /^(\d+) of \1 reads answered/);
        assert.ok(report.includes(MARKUP), report);
        assert.equal(await page.locator(".injected").count(), 0);

        await sidebar.press("Add a device");
        await sidebar.press("Try simulated devices");
        await sidebar.press("Deploy");
        await sidebar.shows("ESM1000UL · address 1");
        assert.deepEqual(errors, []);
      });

    it("pauses and resumes a worklist, keeps markup as text, and polls only while it is shown", async () => {
      const rows = ["A1", "A2", "A3", "A4", MARKUP].map((to) => ({ volume: 10, from: "H1", to, toPlate: MARKUP }));
      const bench = BENCH.map((node) => (node.id === "pump" ? { ...node, name: MARKUP } : node));
      const { red, page, errors } = await start({ flows: [...worklistFlow(rows, 500), ...bench] });
      let polls = 0;
      page.on("request", (request) => void (request.url().includes("sidebar/overview") && polls++));
      const sidebar = new Sidebar(page);
      await sidebar.show();
      await sidebar.press("Home");
      await sidebar.shows("Homed.");
      await sidebar.tab("Worklist");
      await red.inject("start");
      await sidebar.press("Pause");
      await sidebar.shows("paused");
      assert.deepEqual(red.debug("debug"), []);
      await sidebar.press("Resume");
      await until("five full wells", async () => (await page.locator(".lh-sb-well-done[title]").count()) === 5, 60_000);
      assert.equal((await red.waitFor("the report", () => red.debug("debug")[0])).done, 5);
      await sidebar.tab("History");
      await sidebar.shows(`H1 → ${MARKUP}`);
      assert.equal(await page.locator(".lh-sb-entry").filter({ hasNotText: "simulated" }).count(), 0);
      await sidebar.press("Stop all");
      await page.getByText("Board is NOT confirmed off").waitFor();
      assert.equal(await page.locator(".injected").count(), 0);

      for (const hide of ['RED.sidebar.show("info")', 'RED.actions.invoke("core:toggle-sidebar")']) {
        await sidebar.show();
        const shown = polls;
        await until("a poll", () => polls > shown);
        await page.evaluate(hide);
        await page.waitForTimeout(700);
        const hidden = polls;
        await page.waitForTimeout(1200);
        assert.equal(polls, hidden, hide);
      }
      assert.deepEqual(errors, []);
    });
  });
}
