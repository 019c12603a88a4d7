import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import type { Clock } from "../lib/clock";
import { Job } from "../lib/devices/base/job";
import type { Pump } from "../lib/devices/pump/pump";
import type { IdleState } from "../lib/devices/pump/stroke";
import type { StrokeIntent } from "../lib/devices/pump/stroke-hooks";
import { CommandIds } from "../lib/journal/command-ids";
import type { OpenFile } from "../lib/journal/disk";
import { FileDisk } from "../lib/journal/file-disk";
import { DAY_MS } from "../lib/journal/files";
import { Journal } from "../lib/journal/journal";
import { JOURNAL_FORMAT } from "../lib/journal/record";
import { runOnce } from "../lib/operations/journalling/once";
import { PumpJournal } from "../lib/operations/journalling/pump-journal";
import { temporaryFolder } from "../scripts/harness/system";
import { cached } from "../scripts/harness/toolchains";

const DAYS = 90;
/** A stroke with an id makes three records, so these make just over 1,000,000. */
export const STROKES_A_DAY = 3750;
const FIRST_DAY = Date.parse("2026-01-01T00:00:00Z");
export const ONE_DAY = { since: "2026-02-15T00:00:00.000Z", until: "2026-02-15T23:59:59.999Z" };

const holding = (held: number): IdleState => ({ held, free: 1000 - held, homing: "homed", status: "idle", mixLeft: 0 });

/** A third of a million flushes would take many minutes. */
class UnflushedDisk extends FileDisk {
  override create(file: string): OpenFile {
    return { ...super.create(file), flush: () => Promise.resolve() };
  }
}

/** The journal's own code writes the records. Only the pump and the passing of time are made up. */
async function writeRecords(folder: string): Promise<void> {
  console.error("Writing 1,000,000 journal records");
  let ms = 0;
  const clock: Clock = { now: () => ms, after: () => () => undefined };
  const journal = new Journal(new UnflushedDisk(folder), { clock, now: () => FIRST_DAY + ms, warn: console.error });
  const ids = new CommandIds(journal);
  const pump = { name: "reagent pump", bus: { simulated: false } } as Pump;
  const log = new PumpJournal(pump, journal, "/dev/ttyUSB0|ascii|1", () => undefined);
  for (let count = 0; count < DAYS * STROKES_A_DAY; count++, ms += DAY_MS / STROKES_A_DAY) {
    const value = 20 + (Math.floor(count / 2) % 480);
    const [name, from, to] = count % 2 ? (["dispense", value, 0] as const) : (["aspirate", 0, value] as const);
    const job = new Job();
    Object.assign(job.audit, { commandId: randomUUID(), liquid: "buffer" });
    const key = JSON.stringify([name, "pump", false, job.audit.commandId, []]);
    await runOnce(ids, log, { key, messageId: key, payloadOf: () => value }, job, async () => {
      const intent: StrokeIntent = { stroke: { name, value }, before: holding(from) };
      const hooks = pump.strokeObserver?.(job, intent.stroke);
      await hooks?.beforeSend?.(intent);
      hooks?.onEnd?.({ plungerFinished: true, after: holding(to) });
    });
  }
  await journal.close();
}

/** A new data folder with 90 days of records. Its files are links into the cache, as the journal never adds to an old file. */
export async function dataDirWithRecords(): Promise<string> {
  const records = await cached(`journal-format-${JOURNAL_FORMAT}`, writeRecords);
  const dataDir = temporaryFolder("kept");
  mkdirSync(join(dataDir, "journal"));
  for (const file of readdirSync(records)) symlinkSync(join(records, file), join(dataDir, "journal", file));
  return dataDir;
}
