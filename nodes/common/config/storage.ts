import { join, resolve } from "node:path";
import type { NodeAPI } from "node-red";
import { systemClock } from "../../../lib/clock";
import { textOfError } from "../../../lib/errors";
import { isBlank, readInRange } from "../../../lib/input/quantity";
import { CommandIds } from "../../../lib/journal/command-ids";
import { NO_DISK } from "../../../lib/journal/disk";
import { FileDisk } from "../../../lib/journal/file-disk";
import { DEFAULT_KEEP_DAYS, Journal } from "../../../lib/journal/journal";
import type { Text } from "../../../lib/phrase";
import { CurveStore } from "./curve-store";

interface Settings {
  userDir?: string;
  liquidHandling?: { dataDir?: unknown; keepDays?: unknown };
}

const KEEP_DAYS = { min: 1, max: 36_500 };

/** The folder for our data: `liquidHandling.dataDir`, or else `liquid-handling` in the user folder. */
export function dataDirOf(RED: NodeAPI): string | undefined {
  const { userDir, liquidHandling } = RED.settings as Settings;
  const dataDir = liquidHandling?.dataDir;
  if (typeof dataDir === "string" && dataDir.trim() !== "") return resolve(userDir ?? "", dataDir);
  return userDir ? join(userDir, "liquid-handling") : undefined;
}

/** All that is kept on the disk: the journal, the command ids in it, and the learned curves. */
export class Storage {
  readonly journal: Journal;
  readonly commandIds: CommandIds;
  readonly curves: CurveStore;

  constructor(
    RED: NodeAPI,
    readonly dataDir: string | undefined,
    warn: (problem: Text) => void,
  ) {
    const given = (RED.settings as Settings).liquidHandling?.keepDays;
    let keepDays = DEFAULT_KEEP_DAYS;
    try {
      if (!isBlank(given)) keepDays = readInRange(given, "liquidHandling.keepDays", KEEP_DAYS);
    } catch (error) {
      // Deleting records that were meant to be kept is the worse mistake.
      keepDays = KEEP_DAYS.max;
      warn(textOfError(error));
    }
    const disk = dataDir === undefined ? NO_DISK : new FileDisk(join(dataDir, "journal"));
    this.journal = new Journal(disk, { clock: systemClock, keepDays, warn });
    this.commandIds = new CommandIds(this.journal);
    this.curves = new CurveStore(dataDir && join(dataDir, "curves"));
  }

  close(): Promise<void> {
    this.commandIds.close();
    return this.journal.close();
  }
}
