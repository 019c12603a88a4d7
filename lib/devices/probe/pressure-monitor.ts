import { sleep } from "../../clock";
import { LhError, textOfError } from "../../errors";
import type { SendOptions } from "../base/endpoint";
import type { Job } from "../base/job";
import type { Probe } from "./probe";
import { texts } from "./texts";

/** A longer curve is thinned out to half, and sampled half as often from then on. */
export const MAX_CURVE_SAMPLES = 10_000;

/** Records the pressure during one stroke, and reads the board's clog alarm after it. */
export class PressureMonitor {
  private baseline = 0;
  private armingsAtStart?: number;
  private recording?: AbortController;

  constructor(
    private readonly probe: Probe,
    private readonly job: Job,
  ) {}

  /** A failure here means no stroke. */
  async arm(options: SendOptions): Promise<void> {
    const { endpoint, commands } = this.probe;
    this.probe.assertUsable();
    await this.probe.armClogAlarm(options);
    this.baseline = await endpoint.ask(commands["get-pressure"], options);
  }

  /** For a real pump's stroke. Going to hardware one bus at a time can leave its probe on the simulator. */
  warnIfSimulated(): void {
    if (this.probe.bus.simulated) this.job.warn(texts.simulatedProbe({ name: this.probe.name }));
  }

  /** Called as the stroke is sent. A stroke that has to be sent again starts the curve again. */
  start(): void {
    this.armingsAtStart = this.probe.armings.ended;
    this.stop();
    const { signal } = (this.recording = new AbortController());
    this.record(signal).catch((error: unknown) => {
      if (!signal.aborted) this.job.warn(texts.curveIncomplete({ cause: textOfError(error) }));
    });
  }

  stop(): void {
    this.recording?.abort();
  }

  /** True only where the stroke was provably watched. Otherwise the job gets a warning that says why not. */
  async assertNoClog(options: SendOptions): Promise<boolean> {
    const { name } = this.probe;
    const evidence = await this.probe.readClogEvidence(options).catch((error: unknown) => {
      this.job.warn(texts.alarmUnread({ cause: textOfError(error) }));
    });
    if (evidence === "ok" && this.probe.armings.begun > (this.armingsAtStart ?? Infinity)) {
      this.job.warn(texts.alarmCleared({ name }));
      return false;
    }
    if (evidence === "unwatched") this.job.warn(texts.strokeUnwatched({ name }));
    if (!evidence || evidence === "ok" || evidence === "unwatched") return evidence === "ok";
    this.job.details.alarm = evidence;
    throw new LhError("CLOG", texts.clog({ name, alarm: evidence }));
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
