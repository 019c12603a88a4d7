import { constants, openSync, writeSync } from "node:fs";
import { ReadStream } from "node:tty";

const LINE_FEED = 0x0a;
const PATIENCE_MS = 10_000;

/** Answers each line with the request again, and does nothing else: the most that this machine lets a Node program do. */
export class BareLoop {
  private readonly fd: number;
  private readonly input: ReadStream;

  constructor(
    path: string,
    private readonly request: Buffer,
  ) {
    this.fd = openSync(path, constants.O_RDWR | constants.O_NOCTTY);
    this.input = new ReadStream(this.fd);
  }

  perSecond(seconds: number): Promise<number> {
    return new Promise((resolve, reject) => {
      const startedAt = performance.now();
      const watchdog = setTimeout(() => reject(new Error("The bare loop got no reply.")), 1000 * seconds + PATIENCE_MS);
      let count = 0;
      const receive = (chunk: Buffer): void => {
        if (chunk.at(-1) !== LINE_FEED) return;
        count++;
        const elapsedMs = performance.now() - startedAt;
        if (elapsedMs < 1000 * seconds) return void writeSync(this.fd, this.request);
        clearTimeout(watchdog);
        this.input.off("data", receive);
        resolve((1000 * count) / elapsedMs);
      };
      this.input.on("data", receive);
      writeSync(this.fd, this.request);
    });
  }

  close(): void {
    this.input.destroy();
  }
}
