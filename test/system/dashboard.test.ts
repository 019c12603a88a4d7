import assert from "node:assert/strict";
import { startNodeRed } from "../../scripts/harness/node-red-process";
import { describeStack, STACKS } from "../../scripts/harness/toolchains";
import { DASHBOARD, instrument, nodeOf, operate, readSample } from "../examples/samples";
import { useBrowser } from "../support/browser";
import { cleanupAfterEach } from "../support/tools";

const MARKUP = "<b id=bold>x</b><img src=x>";

describe("the dashboard", () => {
  const later = cleanupAfterEach();
  const open = useBrowser();

  async function openDashboard(sample = readSample("15 Dashboard"), stack = STACKS[0]) {
    const flows = instrument(sample);
    const red = await startNodeRed({ stack, flows, modules: [DASHBOARD] });
    later(red.stop);
    const { page, errors } = await open(`${red.url}/dashboard`);
    const fact = (name: string, text: string) => page.locator(`[data-fact="${name}"] b`, { hasText: text }).waitFor();
    await fact("pump online", "online");
    return {
      ...operate(red, flows),
      page,
      errors,
      fact,
      volume: page.getByLabel(/^Volume/),
      /** Clicks a button, and waits for what the status line must then say. */
      async click(button: string, status: RegExp) {
        await page.getByRole("button", { name: new RegExp(`^${button}`) }).click();
        await page.locator(".lh-status", { hasText: status }).waitFor();
      },
      gauge: (volume: number) =>
        page.locator(".nrdb-ui-gauge-value span", { hasText: new RegExp(`^${volume}$`) }).waitFor(),
    };
  }

  for (const stack of STACKS.slice(0, 2)) {
    it(`doses, heats and stops on ${describeStack(stack)}`, async () => {
      const { click, volume, gauge, fact, strokes, errors } = await openDashboard(undefined, stack);
      await click("Aspirate", /NOT_HOMED/);
      await click("Home", /Homed/);
      await volume.fill("0.12 mL");
      await click("Aspirate", /Aspirated.* 120 µL/);
      await gauge(120);
      await volume.fill("");
      await click("Dispense", /INVALID_INPUT/);
      await volume.fill("50");
      await click("Dispense", /Dispensed.* 50 µL/);
      await gauge(70);
      assert.deepEqual(strokes(), ["home", "aspirate 120", "dispense 50"]);

      await click("Heat", /37 °C/);
      await fact("heater", "at-target");
      await click("Stop", /Stopped/);
      await fact("heater", "idle");
      assert.deepEqual(errors, []);
    });
  }

  it("learns, draws a curve in its band, and shows simulated faults", async () => {
    const { click, fact, shown } = await openDashboard();
    await click("Home", /Homed/);
    await click("Learn", /Learned/);
    await click("Aspirate", /Aspirated/);
    await fact("verdict", "ok");
    assert.equal(
      new Set(
        shown("curve")
          .at(-1)
          .payload.map(({ series }) => series),
      ).size,
      3,
    );

    await click("Clog", /Simulated.*clog/);
    await click("Aspirate", /CLOG/);
    await fact("verdict", "clog");
    await click("Clear faults", /reset/);
    await click("Air", /Simulated.*air/);
    await click("Aspirate", /Aspirated/);
    await fact("verdict", "air");
    await click("Enter", /enter-liquid/);
    await fact("level", "entered");
    await click("Offline", /offline/);
    await fact("pump online", "offline");
  });

  it("shows HTML in a device's name and version as text", async () => {
    const sample = readSample("15 Dashboard");
    nodeOf(sample, "lh-device", "bench pump").name = MARKUP;
    const version = nodeOf(sample, "ui-template", "version");
    sample.push({ id: "odd-version", type: "inject", z: version.z, name: "odd version", wires: [[version.id]] });
    const { page, click, press, fact } = await openDashboard(sample);

    await click("Aspirate", new RegExp(MARKUP));
    await press("odd version", { payload: MARKUP });
    await fact("version", MARKUP);
    assert.equal(await page.locator("#bold, img[src=x]").count(), 0);
  });
});
