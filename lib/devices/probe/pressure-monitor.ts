import { sleep } from "../../clock";
import { LhError, messageOf } from "../../errors";
import type { SendOptions } from "../base/endpoint";
import type { Job } from "../base/job";
import type { Probe } from "./probe";

/** A longer curve is thinned out to half, and sampled half as often from then on. */
export const MAX_CURVE_SAMPLES = 10_000;

/** Records the pressure during one stroke, and reads the board's clog alarm after it. */
export class PressureMonitor {
  private baseline = 0;
  private recording?: AbortController;

  constructor(
    private readonly probe: Probe,
    private readonly job: Job,
  ) {}

  /** A failure here means no stroke. */
  async arm(options: SendOptions): Promise<void> {
    const { endpoint, commands } = this.probe;
    await endpoint.send(commands["set-clog-detection"], true, options);
    await endpoint.ask(commands["clear-clog"], options);
    this.baseline = await endpoint.ask(commands["get-pressure"], options);
  }

  /** Called as the stroke is sent. A stroke that has to be sent again starts the curve again. */
  start(): void {
    this.stop();
    const { signal } = (this.recording = new AbortController());
    this.record(signal).catch((error: unknown) => {
      if (!signal.aborted) this.job.warn(`The pressure curve is incomplete: ${messageOf(error)}`);
    });
  }

  stop(): void {
    this.recording?.abort();
  }

  async assertNoClog(options: SendOptions): Promise<void> {
    const { endpoint, commands, name } = this.probe;
    const alarm = await endpoint.ask(commands["get-clog-status"], options).catch((error: unknown) => {
      this.job.warn(`The clog alarm could not be read: ${messageOf(error)}`);
    });
    if (!alarm || alarm === "ok") return;
    this.job.details.alarm = alarm;
    const advice = "The plunger made its whole stroke, but the liquid may not have followed. Clear the needle.";
    throw new LhError("CLOG", `${name} raised the alarm ${alarm}. ${advice}`);
  }

  /** One reading at a time, at normal priority, so that others on the bus get their turn. */
  private async record(signal: AbortSignal): Promise<void> {
    const { endpoint, commands, bus } = this.probe;
    const startedAt = bus.clock.now();
    const curve = { ms: [0], pressure: [this.baseline] };
    this.job.details.curve = curve;
    let spacingMs = 0;
    // The stroke itself is being put on the wire, and goes first.
    await Promise.resolve();
    for (;;) {
      const askedAt = bus.clock.now();
      const pressure = await endpoint.ask(commands["get-pressure"], { signal });
      if (signal.aborted) return;
      const ms = Math.round((bus.clock.now() - startedAt) * 100) / 100;
      if (ms > (curve.ms.at(-1) ?? 0)) {
        curve.ms.push(ms);
        curve.pressure.push(pressure);
      }
      if (curve.ms.length >= MAX_CURVE_SAMPLES) {
        curve.ms = curve.ms.filter((_, index) => index % 2 === 0);
        curve.pressure = curve.pressure.filter((_, index) => index % 2 === 0);
        spacingMs = ms / curve.ms.length;
      }
      if (spacingMs > 0) await sleep(bus.clock, askedAt + spacingMs - bus.clock.now(), signal);
    }
  }
}
