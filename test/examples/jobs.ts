import assert from "node:assert/strict";
import type { Sample } from "./samples";

const load = (volume: number) => [`aspirate ${volume}`, `dispense ${volume}`];
const times = <Item>(count: number, items: Item[]) => Array<Item[]>(count).fill(items).flat();

/** The wells and volumes of the list in sample 18. */
const PLATE = ["A", "B"].flatMap((row) => [25, 50, 75, 100].map((volume, at) => ({ well: row + (at + 1), volume })));

/** Presses a button that makes the worklist stand still, and gives the report that says so. */
async function untilState({ press, shown, waitFor }: Sample, button: string, state: string) {
  await press(button);
  const report = () => shown("progress").find((each) => each.state === state && each.rows);
  await waitFor(`the ${state} run`, report);
  return report();
}

async function checkAndRunPlate(sample: Sample) {
  const { press, next, shown, strokes, url } = sample;
  await press("check");
  const { state, total, volume } = await next("report");
  assert.deepEqual([state, total, volume, strokes()], ["checked", 8, 500, []]);

  await press("home");
  await next("homed");
  await press("run");
  await next("progress");
  await press("run");
  assert.equal((await next("run failed")).code, "UNFINISHED", "a second press doses nothing twice");
  const paused = await untilState(sample, "pause", "paused");
  assert.ok(paused.done > 0 && paused.done < 8, `paused after ${paused.done} rows`);
  await press("resume");
  assert.equal((await next("report")).done, 8);
  assert.deepEqual(strokes(), ["home", ...PLATE.flatMap(({ volume }) => load(volume))]);
  assert.deepEqual(
    shown("stage").map(({ well }) => well),
    PLATE.flatMap(({ well }) => ["A1", well]),
  );
  assert.deepEqual(shown("stage").slice(-2), [
    { well: "A1", x: 10, y: 10 },
    { well: "B4", x: 177, y: 19 },
  ]);

  const csv = await (await fetch(`${url}/lh/history.csv`)).text();
  const delivered = [...csv.matchAll(/,dispense,(\d+),ok,.*,deliver,,A1,,(\w+),/g)];
  assert.deepEqual(
    delivered.map(([, volume, well]) => ({ well, volume: Number(volume) })),
    PLATE,
  );
  await press("show history");
  assert.match(await next("history"), /time,device,command/);
}

/** Runs the plate with a collision in one dispense, and gives that row's index and the states of all rows at the end. */
async function runWithJam({ press, next, shown, waitFor }: Sample, decision: string) {
  let doubtfulRow: number | undefined;
  // On a slow machine the jam may miss the dispense and hit an aspirate, which leaves no row in doubt.
  for (let button = "run"; doubtfulRow === undefined; button = "resume") {
    const before = shown("stage").length;
    await press(button);
    await waitFor("the move to the destination", () => shown("stage").length >= before + 2);
    await press("jam the plunger");
    const failure = await next("run failed");
    assert.equal(failure.code, "COLLISION");
    doubtfulRow = failure.doubtfulRow;
    await press("home");
    await next("homed");
  }
  await press("resume");
  assert.match((await next("run failed")).message, new RegExp(`well ${PLATE[doubtfulRow].well}`));
  await press(decision);
  return { doubtfulRow, states: (await next("report")).rows.map(({ state }) => state) };
}

export const JOBS = {
  async "16 Large volume and priming"({ press, next, strokes }: Sample) {
    await press("prime");
    assert.equal(await next("primed with µL"), 3000);
    await press("dose 2.5 mL");
    assert.equal(await next("dosed µL"), 2500);
    assert.deepEqual(strokes(), ["home", ...[1000, 1000, 1000, 834, 833, 833].flatMap(load)]);
    await press("read the state");
    const { homed, held, free } = await next("pump state");
    assert.deepEqual([homed, held, free], [true, 0, 1000]);
  },

  async "17 Switch a valve"({ press, next, shown, strokes }: Sample) {
    await press("dose 1.5 mL");
    assert.equal(await next("dosed µL"), 1500);
    assert.deepEqual(shown("valve"), times(2, ["inlet", "outlet"]));
    assert.deepEqual(strokes(), ["home", ...times(2, load(750))]);
  },

  async "18 Plate from a file"(sample: Sample) {
    await checkAndRunPlate(sample);
    const { doubtfulRow, states } = await runWithJam(sample, "resume, skip it");
    assert.deepEqual(states, times(8, ["done"]).with(doubtfulRow, "skipped"));
    assert.deepEqual((await runWithJam(sample, "resume, repeat it")).states, times(8, ["done"]));

    const stops = sample.shown("stage").length;
    await sample.press("run");
    await sample.waitFor("the first move", () => sample.shown("stage").length > stops);
    assert.equal((await untilState(sample, "cancel", "cancelled")).rows.at(-1).state, "pending");
    await sample.press("check my file");
    assert.match((await sample.next("run failed")).message, /worklist\.csv/);
  },

  async "19 Judge each aspiration"({ press, next, shown, strokes, waitFor }: Sample) {
    /** Gives the µL delivered, or empties the tip and gives the error that refused the dose. */
    async function dose() {
      const [delivered, failed] = [shown("delivered µL").length, shown("transfer failed").length];
      await press("dose");
      await waitFor("the dose", () => shown("delivered µL")[delivered] ?? shown("transfer failed")[failed]);
      if (shown("delivered µL")[delivered]) return shown("delivered µL")[delivered];
      const failure = shown("transfer failed")[failed];
      assert.deepEqual([failure.code, failure.delivered, strokes().at(-1)], ["INCOMPLETE", 0, "aspirate 100"]);
      await press("empty the tip");
      assert.equal(await next("emptied µL"), 100);
      return failure.message;
    }
    // A stalled machine leaves a hole in the recording, which the check rightly refuses.
    async function doseUntil(isExpected: (outcome: unknown) => boolean) {
      for (let tries = 0; tries < 5; tries++) if (isExpected(await dose())) return;
      assert.fail(JSON.stringify(shown("transfer failed")));
    }

    assert.match(await dose(), /learn/);
    await press("learn 20 strokes");
    assert.equal(await next("delivered µL"), 2000);
    await doseUntil((outcome) => outcome === 100);
    await press("empty the well");
    await doseUntil((outcome) => /judged air/.test(String(outcome)));
    assert.equal(shown("refused as").at(-1), "air");
  },

  async "20 Temperature profile"({ press, next, shown, done, waitFor }: Sample) {
    await press("start");
    assert.ok((await next("finished")).seconds >= 6, "the holds and the ramp were waited for");
    assert.deepEqual(shown("step"), [
      { cycle: 1, step: 1, temperature: 30 },
      { cycle: 1, step: 2, temperature: 37 },
    ]);
    const targets = done(/^set-target$/).map((text) => Number(text.split(" ")[1]));
    assert.deepEqual([targets[0], targets.at(-1), targets.length > 2], [30, 37, true]);
    await press("start");
    await waitFor("the second start", () => shown("step").length > 2);
    await press("switch off");
    assert.equal((await next("profile failed")).code, "CANCELLED");
  },
};
