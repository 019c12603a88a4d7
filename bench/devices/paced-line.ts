import { characterMs } from "../../lib/bus/serial-medium";
import { rtuSilenceMs } from "../../lib/protocol/rtu";
import type { SerialResponder } from "../../lib/sim/serial-responder";

/** A sleep overshoots by about this much at most, so its end is spent spinning. */
const SPIN_MS = 0.25;
const neverNotified = new Int32Array(new SharedArrayBuffer(4));

function blockUntil(time: number): void {
  const sleepMs = time - performance.now() - SPIN_MS;
  if (sleepMs > 0) Atomics.wait(neverNotified, 0, 0, sleepMs);
  while (performance.now() < time);
}

export interface Pacing {
  /** 8N1. Left out, bytes take no time. */
  baudRate?: number;
  /** The devices keep RTU's silence before they reply. */
  rtu?: boolean;
}

export interface LineReport {
  replies: number;
  /** From the end of a reply to the start of the next request. */
  shortestGapCharacters: number;
  /** How long after its time each paced reply was written. */
  lateMs: number[];
}

const emptyReport = (): LineReport => ({ replies: 0, shortestGapCharacters: Infinity, lateMs: [] });

/** A half-duplex line: a request acts after its last byte, and a reply is handed over whole after its last. */
export class PacedLine {
  private report = emptyReport();
  private repliedAt = -Infinity;
  private readonly characterMs: number = 0;
  private readonly silenceMs: number = 0;

  constructor(
    private readonly responder: SerialResponder,
    private readonly write: (bytes: Buffer) => void,
    { baudRate, rtu }: Pacing,
  ) {
    if (!baudRate) return;
    this.characterMs = characterMs({ baudRate, parity: "none", stopBits: 1 });
    if (rtu) this.silenceMs = rtuSilenceMs(baudRate, this.characterMs);
  }

  receive(chunk: Buffer): void {
    const { report, characterMs } = this;
    let time = performance.now();
    report.shortestGapCharacters = Math.min(report.shortestGapCharacters, (time - this.repliedAt) / characterMs);
    time += chunk.length * characterMs;
    blockUntil(time);
    for (const reply of this.responder.receive(chunk)) {
      time += this.silenceMs + reply.length * characterMs;
      blockUntil(time);
      this.repliedAt = performance.now();
      this.write(reply);
      report.replies++;
      if (characterMs > 0) report.lateMs.push(this.repliedAt - time);
    }
  }

  /** What has happened since the last call. */
  takeReport(): LineReport {
    const { report } = this;
    this.report = emptyReport();
    return report;
  }
}
