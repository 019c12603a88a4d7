import assert from "node:assert/strict";
import { startNodeRed } from "../../scripts/harness/node-red-process";
import { describeStack, STACKS } from "../../scripts/harness/toolchains";
import { DASHBOARD, instrument, nodeOf, operate, readSample } from "../examples/samples";
import { workbook } from "../lib/input/made-workbook";
import { useBrowser } from "../support/browser";
import { cleanupAfterEach } from "../support/tools";
import { serveSimulator } from "./served-simulator";

const MARKUP = "<b id=bold>x</b><img src=x>";
const dose = (volume: number) => [`aspirate ${volume}`, `dispense ${volume}`];

describe("the dashboard", () => {
  const later = cleanupAfterEach();
  const open = useBrowser();

  async function openDashboard(sample = readSample("15 Dashboard"), stack = STACKS[0]) {
    const flows = instrument(sample);
    const red = await startNodeRed({ stack, flows, modules: [DASHBOARD] });
    later(red.stop);
    const { page, errors } = await open(`${red.url}/dashboard`);
    const fact = (name: string, text: string) => page.locator(`[data-fact="${name}"] b`, { hasText: text }).waitFor();
    await fact("pump", "not homed");
    const button = (name: string) => page.getByRole("button", { name: new RegExp(`^${name}`) });
    return {
      ...operate(red, flows),
      red,
      page,
      errors,
      fact,
      button,
      choose: (name: string, content: string | Buffer) =>
        page
          .locator("input[type=file]")
          .setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) }),
      well: (name: string, state: string) => page.locator(`[data-well="${name}"].${state}`).waitFor(),
      volume: page.getByLabel(/^Volume/),
      /** Clicks a button, and waits for what the status line must then say. */
      async click(name: string, status: RegExp) {
        await button(name).click();
        await page.locator(".lh-status", { hasText: status }).waitFor();
      },
      gauge: (volume: number) =>
        page.locator(".nrdb-ui-gauge-value span", { hasText: new RegExp(`^${volume}$`) }).waitFor(),
    };
  }

  async function openOnPort() {
    const devices = await serveSimulator();
    later(devices.close);
    const pump = devices.plug("ESM1000UL", 1);
    devices.plug("SKtemp", 2);
    const sample = readSample("15 Dashboard");
    Object.assign(nodeOf(sample, "lh-serial-bus", "dashboard bus"), devices.link);
    return { ...(await openDashboard(sample)), collide: () => devices.play(pump, "collision") };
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
      await click("Dose", /Dosed.* 50 µL/);
      assert.deepEqual(strokes(), ["home", "aspirate 120", "dispense 50", ...dose(50)]);

      await click("Heat", /37 °C/);
      await fact("heater", "on");
      await click("Stop", /Stopped/);
      await fact("heater", "off");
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
    await click("Aspirate", /CLOG.*may have moved/s);
    await fact("verdict", "clog");
    await click("Clear faults", /reset/);
    await click("Air", /Simulated.*air/);
    await click("Aspirate", /Aspirated/);
    await fact("verdict", "air");
    await click("Enter", /enter-liquid/);
    await fact("level", "entered");
    await click("Offline", /offline/);
    await fact("pump", "offline");
  });

  it("checks a file, fills the plate, and pauses, resumes and cancels, also in a reloaded page", async () => {
    const { page, click, button, choose, well, fact, strokes, errors } = await openDashboard();
    await choose("bad.csv", "Well,Volume (µL)\nA1,10\nB1,ten\nC1,2.5");
    await page.locator(".lh-problems", { hasText: /Line 行 3:.*ten.*Line 行 4:.*2\.5/s }).waitFor();
    assert.ok(await button("Run").isDisabled());
    await choose("large.csv", "A1,10\n".repeat(200_000));
    await page.locator(".lh-problems", { hasText: "900 kB" }).waitFor();

    await choose("list.gwl", "A;Source;;;1;;15\nD;Target;;;17;;15\nW;");
    await well("17", "pending");
    const rows = [..."ABCDEF"].map((letter) => [`${letter}13`, 300]);
    await choose("plate.xlsx", workbook({ Plate: [["Well", "Volume (µL)"], ...rows] }));
    await fact("run", "0 / 6 · checked");
    assert.equal(await page.locator(".lh-plate i").count(), 384);
    await click("Run", /NOT_HOMED/);
    assert.deepEqual(strokes(), []);

    await click("Home", /Homed/);
    await button("Run").click();
    await well("A13", "done");
    await click("Pause", /paused/);
    await page.reload();
    await well("A13", "done");
    await well("F13", "pending");
    await click("Resume", /done/);
    await well("F13", "done");
    assert.deepEqual(strokes(), ["home", ...rows.flatMap(() => dose(300))]);

    await choose("again.csv", "Well,Volume (µL)\nA1,10\nB1,900\nC1,900\nD1,900");
    await button("Run").click();
    await well("A1", "done");
    await click("Cancel", /cancelled/);
    await well("D1", "pending");
    assert.deepEqual(errors, []);
  });

  it("asks for each move on hardware, and for the choice on a doubtful row", async () => {
    const { click, button, choose, well, fact, strokes, collide } = await openOnPort();
    async function moveTo(place: string, { collides = false } = {}) {
      await fact("place", place);
      if (collides) collide();
      await button("It is there").click();
    }
    async function collideIn(destination: string) {
      await moveTo("source H12");
      await moveTo(`destination ${destination}`, { collides: true });
      await well(destination, "doubtful");
      await click("Home", /Homed/);
    }

    await click("Home", /Homed/);
    await choose("plate.csv", "Source,Destination,Volume (µL)\nH12,A1,100\nH12,B1,200");
    await button("Run").click();
    await collideIn("A1");
    await click("Resume", /OUTCOME_UNKNOWN/);
    await button("Skip it").click();
    await well("A1", "skipped");
    await collideIn("B1");
    await button("Repeat it").click();
    await moveTo("source H12");
    await moveTo("destination B1");
    await fact("run", "1 / 2 · done");
    await well("A1", "skipped");
    assert.deepEqual(
      strokes(),
      [100, 200, 200].flatMap((volume) => ["home", ...dose(volume)]),
    );
  });

  it("shows and resumes a run that a crash has left", async () => {
    const { red, page, click, button, choose, well, fact } = await openOnPort();
    async function moveTo(...places: string[]) {
      for (const place of places) await fact("place", place).then(() => button("It is there").click());
    }
    await click("Home", /Homed/);
    await choose("plate.csv", "Well,Volume (µL)\nA1,10\nB1,20");
    await button("Run").click();
    await moveTo("source", "A1", "source");
    await fact("place", "B1");
    await red.kill();
    const again = await red.restart();
    later(again.stop);
    await page.goto(`${again.url}/dashboard`);
    await click("Pause", /unfinished/);
    await well("A1", "done");
    await well("B1", "pending");
    await button("Resume").click();
    await moveTo("B1");
    await fact("run", "2 / 2 · done");
  });

  it("shows HTML in a device's name, a file's name and its cells as text", async () => {
    const sample = readSample("15 Dashboard");
    nodeOf(sample, "lh-device", "bench pump").name = MARKUP;
    const { page, click, choose, well } = await openDashboard(sample);
    const injected = () => page.locator("#bold, img[src=x]").count();

    await click("Aspirate", new RegExp(MARKUP));
    await choose("bad.csv", `Well,Volume (µL)\nA1,${MARKUP}`);
    await page.locator(".lh-problems", { hasText: MARKUP }).waitFor();
    assert.equal(await injected(), 0);
    await choose("<img src=x>.csv", `Destination Plate,Destination Well,Volume (µL)\n${MARKUP},${MARKUP},10`);
    await well(MARKUP, "pending");
    await page.getByText("<img src=x>.csv").waitFor();
    assert.equal(await injected(), 0);
  });
});
