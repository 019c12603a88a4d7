import assert from "node:assert/strict";
import { until } from "../../scripts/harness/system";
import { describeStack } from "../../scripts/harness/toolchains";
import { BENCH, EDITOR_STACKS, placed, TAB, useEditor } from "../support/editor";
import { ADMIN_AUTH, logIn } from "../support/logins";
import { startServedSimulator } from "../support/served-simulator";
import { Sidebar, worklistFlow } from "../support/sidebar";
import { cleanupAfterEach } from "../support/tools";

// To keep the suite short, these run on one Node-RED only.
const stack = EDITOR_STACKS.at(-1);

describe(`a person's decisions in the sidebar of ${describeStack(stack)}`, function () {
  this.timeout(300_000);
  const later = cleanupAfterEach();
  const start = useEditor(stack);

  /** A homed pump whose moves the simulator lists. */
  async function startWithPump(flow: object[]) {
    const simulator = await startServedSimulator({ devices: ["ESM1000UL@1"] });
    later(simulator.stop);
    const bench = [
      { id: "bus", type: "lh-serial-bus", link: "tcp", host: "127.0.0.1", port: simulator.port, timeout: 2000 },
      { id: "pump", type: "lh-device", model: "ESM1000UL", serialBus: "bus" },
    ];
    const { red, page, errors } = await start({ flows: [...flow, ...bench] });
    const sidebar = new Sidebar(page);
    await sidebar.show();
    await sidebar.press("Home");
    await sidebar.shows("Homed.");
    return { red, sidebar, simulator, errors };
  }

  /** Runs two rows, and lets the first dispense stop half way. */
  async function startWithDoubtfulRow() {
    const rows = [
      { volume: 100, from: "H1", to: "A1" },
      { volume: 30, from: "H1", to: "A2" },
    ];
    const started = await startWithPump(worklistFlow(rows, 1500));
    const { red, sidebar, simulator } = started;
    await sidebar.tab("Worklist");
    await red.inject("start");
    await until("the aspiration", () => simulator.moves().includes("aspirate 100 µL"));
    await simulator.play("stop-short");
    await sidebar.shows("Line 1 (A1) may have been dosed in part");
    assert.equal(await sidebar.button("Resume").count(), 0);
    return started;
  }

  for (const [choice, rowStates, draws] of [
    ["Skip the row", ["skipped", "done"], ["aspirate 100 µL", "aspirate 30 µL"]],
    ["Repeat the row", ["done", "done"], ["aspirate 100 µL", "aspirate 100 µL", "aspirate 30 µL"]],
  ] as const) {
    it(`goes on after "${choice}"`, async () => {
      const { red, sidebar, simulator, errors } = await startWithDoubtfulRow();
      await sidebar.press(choice);
      const report = await red.waitFor("the report", () => red.debug("debug")[0], 60_000);
      assert.deepEqual(
        report.rows.map(({ state }) => state),
        rowStates,
      );
      assert.deepEqual(
        simulator.moves().filter((move) => move.startsWith("aspirate")),
        draws,
      );
      assert.deepEqual(errors, []);
    });
  }

  it("cancels a run only when that is confirmed, and moves nothing", async () => {
    const { sidebar, simulator } = await startWithDoubtfulRow();
    const moves = simulator.moves();
    await sidebar.press("Cancel");
    await sidebar.press("No");
    await sidebar.shows("unfinished");
    await sidebar.press("Cancel");
    await sidebar.press("Yes");
    await sidebar.shows(/^cancelled$/);
    assert.deepEqual(simulator.moves(), moves);
  });

  it("frees a reservation, so that the stroke that waited runs, and keeps the history up to date", async () => {
    const { red, sidebar, simulator } = await startWithPump([
      TAB,
      ...placed([
        { id: "take", type: "inject", props: [], wires: [["lh-reserve"]] },
        { type: "lh-reserve", name: "Rinse", device: "pump" },
        { id: "draw", type: "inject", props: [], wires: [["lh-aspirate"]] },
        { type: "lh-aspirate", device: "pump", volume: 40, volumeType: "num" },
      ]),
    ]);
    await red.inject("take");
    await sidebar.shows("Reserved by Rinse");
    await red.inject("draw");
    await sidebar.shows(/^aspirate/);
    assert.equal(simulator.moves().length, 1);
    await sidebar.press("Free");
    await sidebar.press("Yes");
    await until("the stroke", () => simulator.moves().includes("aspirate 40 µL"));

    await sidebar.tab("History");
    await sidebar.shows("aspirate 40 µL");
    await red.inject("draw");
    const entries = sidebar.root.locator(".lh-sb-entry", { hasText: "aspirate 40 µL" });
    await until("the open history to show the new stroke", async () => (await entries.count()) === 2, 60_000);
  });

  it("makes room for itself once, and then keeps the height that the user gives it", async () => {
    const { red, page, editor } = await start({ flows: [TAB, ...BENCH] });
    const sidebar = new Sidebar(page);
    const height = async () => (await sidebar.root.boundingBox()).height;
    async function heightAfterReload() {
      await until("the layout to be stored", async () => {
        const stored = await (await fetch(`${red.url}/settings/user`)).json();
        return Math.abs(stored.editor?.sidebar?.state.primary.top.height - (await height())) < 50;
      });
      await page.reload();
      await editor.ready();
      await sidebar.show();
      await sidebar.shows("not homed");
      return height();
    }
    await sidebar.show();
    await until("more room", async () => (await height()) > 500);
    assert.ok((await heightAfterReload()) > 500);

    const { x, y, height: tall } = await sidebar.root.boundingBox();
    const divider = page.locator(".red-ui-sidebar:has(.lh-sb) .red-ui-sidebar-section-separator > *");
    await divider.hover();
    await page.mouse.down();
    await page.mouse.move(x + 100, y + tall - 400, { steps: 5 });
    await page.mouse.up();
    assert.ok((await height()) < 350, String(await height()));
    assert.ok((await heightAfterReload()) < 350);
    await sidebar.choose("Board");
    const tabs = await sidebar.root.getByRole("tablist").boundingBox();
    assert.ok(tabs.y + tabs.height < y + (await height()), "the chosen device is in view");
  });

  it("lets a visitor only look, and work the bench after a login without a reload", async () => {
    const settings = { adminAuth: { ...ADMIN_AUTH, default: { permissions: "read" } } };
    const { page } = await start({ settings, flows: [TAB, ...BENCH] });
    const sidebar = new Sidebar(page);
    await sidebar.show();
    await sidebar.shows("Your login may only look.");
    await sidebar.choose("Probe");
    for (const name of ["Stop all", "Add a device", "Heat", "Off"]) {
      assert.equal(await sidebar.button(name).isDisabled(), true, name);
    }

    await page.locator("#red-ui-header-button-user").click();
    await page.locator("#usermenu-item-login").click();
    await logIn(page, "owner");
    await sidebar.root.getByText("Your login may only look.").waitFor({ state: "hidden" });
    await sidebar.type("Target", "37");
    await sidebar.press("Heat");
    await sidebar.shows("heater on");
    await sidebar.press("Off");
    await sidebar.shows("heater off");
    await sidebar.tab("Settings");
    await sidebar.press("Save");
    await sidebar.shows("The device acknowledged the save.");
    await sidebar.press("Stop all");
    await page.getByText("Devices stopped: 2.").waitFor();
  });
});
