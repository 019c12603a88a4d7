import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { uptime } from "node:os";
import { join } from "node:path";

const MOST_WRITERS = 64;
/** A lock is created and then filled. One that is still empty after this long belongs to nobody. */
const EMPTY_LOCK_MS = 2000;
/** Without an id for the boot, its time stands in. That is known to a second or so. */
const BOOT_TIME_STEP_S = 60;

interface LockOwner {
  pid: number;
  /** Tells the process from a later one with the same pid, where the system gives a way to. */
  started?: string;
  bootTime: number;
}

function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return undefined;
  }
}

const bootTime = (): number => Date.now() / 1000 - uptime();
const linuxBootId = (): string | undefined => readIfPresent("/proc/sys/kernel/random/boot_id")?.trim();

/** A text that differs after each restart of the computer. */
export function bootId(): string {
  return linuxBootId() ?? String(Math.round(bootTime() / BOOT_TIME_STEP_S));
}

/** Undefined where there is no /proc, and for a process that has ended, also one that has not been reaped. */
function startOf(pid: number): string | undefined {
  const fields = readIfPresent(`/proc/${pid}/stat`)?.split(") ").at(-1)?.split(" ");
  return fields && fields[0] !== "Z" ? `${linuxBootId()} ${fields[19]}` : undefined;
}

function isAlive({ pid, started, bootTime: bootedAt }: LockOwner): boolean {
  if (pid === process.pid) return false;
  if (started !== undefined) return startOf(pid) === started;
  if (Math.abs(bootedAt - bootTime()) > BOOT_TIME_STEP_S) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function isHeld(path: string): boolean {
  const text = readIfPresent(path);
  if (text === undefined) return false;
  try {
    return isAlive(JSON.parse(text) as LockOwner);
  } catch {
    return Math.abs(Date.now() - statSync(path).mtimeMs) < EMPTY_LOCK_MS;
  }
}

/** Locks the lowest writer number that no living process holds, so that two Node-REDs on one folder keep apart. */
export function lockWriter(folder: string): { writer: number; path: string } {
  const owner: LockOwner = { pid: process.pid, started: startOf(process.pid), bootTime: Math.round(bootTime()) };
  for (let writer = 1; ; writer++) {
    const path = join(folder, `writer-${writer}.lock`);
    if (writer < MOST_WRITERS && isHeld(path)) continue;
    try {
      rmSync(path, { force: true });
      writeFileSync(path, JSON.stringify(owner), { flag: "wx" });
      return { writer, path };
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST" && writer < MOST_WRITERS) continue;
      // On a full disk the lock is created and stays empty.
      rmSync(path, { force: true });
      throw error;
    }
  }
}
