import type { Disk } from "./disk";
import { isOfNewerFormat } from "./record";

/** A journal file, known by its name. All of its records are of one UTC day. */
export interface JournalFile {
  name: string;
  day: string;
  /** Each Node-RED that runs on the folder at the same time has a number of its own. */
  writer: number;
  /** Orders a writer's files, whatever the clock said. */
  serial: number;
}

const FILE_NAME = /^(\d{4}-\d\d-\d\d)_(\d+)_(\d+)\.jsonl$/;
export const DAY_MS = 86_400_000;

export const dayOf = (isoTime: string): string => isoTime.slice(0, 10);

export function fileName({ day, writer, serial }: Omit<JournalFile, "name">): string {
  return `${day}_${writer}_${String(serial).padStart(6, "0")}.jsonl`;
}

/** An empty file that says: the writer went on working while it could not write. It needs no room on a full disk. */
export const gapMarker = (writer: number): string => `writer-${writer}.gap`;

/** Each writer's files, oldest first. */
export function journalFiles(disk: Disk): JournalFile[] {
  return disk
    .list()
    .flatMap((name) => {
      const [, day, writer, serial] = FILE_NAME.exec(name) ?? [];
      return day ? [{ name, day, writer: Number(writer), serial: Number(serial) }] : [];
    })
    .sort((a, b) => a.writer - b.writer || a.serial - b.serial);
}

/** Deletes the files of days before this one, but for each writer's last two, which hold its notes. */
export async function removeOldFiles(disk: Disk, firstDayKept: string): Promise<void> {
  const files = journalFiles(disk);
  for (const [index, { name, day, writer }] of files.entries()) {
    if (day >= firstDayKept || files[index + 2]?.writer !== writer) continue;
    let isOurs = true;
    for await (const [firstLine = ""] of disk.readLines(name)) {
      isOurs = !isOfNewerFormat(firstLine);
      break;
    }
    if (isOurs) disk.remove(name);
  }
}
