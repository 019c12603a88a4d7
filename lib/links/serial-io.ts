import { readSync, writeSync } from "node:fs";
import type { SerialPort } from "serialport";
import { Backlog } from "./backlog";

// serialport's native code calls back without running promise jobs, and Node 26 no longer runs them on its own until
// something else happens. Both ways below therefore put an immediate behind each native callback.

export type OpenPort = Awaited<ReturnType<typeof SerialPort.binding.open>>;
export type PosixPort = Extract<OpenPort, { poller: unknown }>;

export interface PortEvents {
  data(bytes: Buffer): void;
  failed(error: unknown): void;
  stalled(): void;
}

export interface PortIo {
  send(bytes: Buffer): void;
  /** Ends reading and drops the backlog. The port stays open. */
  stop(): void;
}

const READ_SIZE = 4096;
const END_OF_FILE = "end of file";

function wouldBlock(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === "EAGAIN" || code === "EINTR";
}

/** POSIX: the descriptor does not block, so reads and writes can skip the thread pool. */
export function descriptorIo({ poller }: PosixPort, fd: number, events: PortEvents): PortIo {
  // What has been read is handed on without a copy, so each read goes behind the last.
  let buffer = Buffer.allocUnsafe(2 * READ_SIZE);
  let used = 0;
  let stopped = false;

  // The poller forgets "readable" when asked for "writable", so a full driver is tried again by the backlog's timer.
  const backlog = new Backlog<Buffer>({
    ...events,
    write(bytes) {
      try {
        const written = writeSync(fd, bytes);
        return written < bytes.length ? bytes.subarray(written) : undefined;
      } catch (error) {
        if (wouldBlock(error)) return bytes;
        throw error;
      }
    },
  });

  function awaitInput(): void {
    if (stopped) return;
    if (used > READ_SIZE) [buffer, used] = [Buffer.allocUnsafe(2 * READ_SIZE), 0];
    poller.once("readable", read);
  }

  function read(pollError: Error | null): void {
    if (stopped) return;
    // Later, so that the next request need not wait for it.
    setImmediate(awaitInput);
    // libuv calls every hang-up "bad file descriptor".
    if (pollError) return events.failed(new Error("hang-up", { cause: pollError }));
    let length = 0;
    try {
      length = readSync(fd, buffer, used, READ_SIZE, null);
      if (length === 0) throw new Error(END_OF_FILE);
    } catch (error) {
      if (!wouldBlock(error)) return events.failed(error);
    }
    if (length > 0) events.data(buffer.subarray(used, (used += length)));
  }

  awaitInput();
  return {
    send: (bytes) => backlog.send(bytes),
    stop() {
      stopped = true;
      backlog.drop();
    },
  };
}

/** An immediate that is not referenced runs whenever the event loop wakes, and never wakes it. */
function runPromiseJobsOnEveryTurn(): () => void {
  let immediate: NodeJS.Immediate;
  const again = (): void => {
    immediate = setImmediate(again).unref();
  };
  again();
  return () => clearImmediate(immediate);
}

/** Any system, and the only way on Windows: the calls that serialport's stream makes, without its unbounded queue. */
export function portableIo(port: OpenPort, events: PortEvents): PortIo {
  const stopRunningJobs = runPromiseJobsOnEveryTurn();
  let stopped = false;
  let writing = false;

  const backlog = new Backlog<Buffer>({
    ...events,
    write(bytes) {
      if (writing) return bytes;
      writing = true;
      port.write(bytes).then(
        () => {
          writing = false;
          backlog.resume();
        },
        (error) => events.failed(error),
      );
      return undefined;
    },
  });

  async function readAll(): Promise<void> {
    const buffer = Buffer.allocUnsafe(READ_SIZE);
    while (!stopped) {
      const { bytesRead } = await port.read(buffer, 0, READ_SIZE);
      if (bytesRead === 0) throw new Error(END_OF_FILE);
      events.data(Buffer.from(buffer.subarray(0, bytesRead)));
    }
  }

  readAll().catch((error) => events.failed(error));
  return {
    send: (bytes) => backlog.send(bytes),
    stop() {
      stopped = true;
      backlog.drop();
      stopRunningJobs();
    },
  };
}
