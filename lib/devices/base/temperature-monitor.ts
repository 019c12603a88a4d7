import { sleep, type Clock } from "../../clock";
import { hasCode, LhError } from "../../errors";
import type { Phrase } from "../../phrase";
import type { SendOptions } from "./endpoint";
import { texts } from "./heater-texts";
import type { Job } from "./job";

/** What the monitor needs of a heater. */
export interface Monitored {
  readonly maxTemp: number;
  readonly bus: { clock: Clock };
  measure(options: SendOptions): Promise<number>;
  readTarget(options: SendOptions): Promise<number>;
  isOn(options: SendOptions): Promise<boolean>;
  afterPendingChanges(job: Job): Promise<void>;
  turnOffAfter(failure: LhError, job: Job): Promise<LhError>;
}

const POLL_MS = 100;
/** How often the switch and the target are read. They cost more line time than the temperature. */
const STATE_CHECK_MS = 500;
/** A wait rides out noise and a short outage, but not a device that stays mute. */
const LONGEST_OUTAGE_MS = 5000;
const OVER_LIMIT_MARGIN = 5;
/** Less than this above the lowest reading is the jitter of a block that cools or rests. */
const LEAST_RISE = 0.5;

/** Watches a heater for one wait or profile: its temperature, and that it is still on and still has the target. */
export class TemperatureMonitor {
  readonly clock: Clock;
  foundOff = false;
  private readonly options: SendOptions;
  private readonly warnings = new Set<string>();
  private lowest = Infinity;
  private stateCheckedAt: number;

  constructor(
    private readonly heater: Monitored,
    readonly job: Job,
  ) {
    this.clock = heater.bus.clock;
    this.options = { signal: job.signal, channel: job.channel };
    this.stateCheckedAt = this.clock.now();
  }

  /** The temperature. A broken sensor and a runaway switch the heater off. */
  async measure(): Promise<number> {
    const { heater } = this;
    const measured = await this.throughOutage(() => heater.measure(this.options)).catch((error: unknown) => {
      if (hasCode(error, "SENSOR_FAULT")) return this.failAndTurnOff(error);
      throw error;
    });
    this.job.details.measured = measured;
    this.lowest = Math.min(this.lowest, measured);
    if (measured >= this.lowest + LEAST_RISE) await this.assertNotTooHot(measured);
    return measured;
  }

  /** Switches the heater off and fails if the reading is well over the limit. */
  async assertNotTooHot(measured: number): Promise<void> {
    const limit = this.heater.maxTemp;
    if (measured <= limit + OVER_LIMIT_MARGIN) return;
    const text = texts.overTemperature({ measured, margin: OVER_LIMIT_MARGIN, limit });
    await this.failAndTurnOff(new LhError("OVER_TEMPERATURE", text));
  }

  /** Measures, reports the progress, and now and then checks the state. */
  async poll(target: number): Promise<number> {
    if (this.clock.now() - this.stateCheckedAt >= STATE_CHECK_MS) await this.assertHeatsTo(target);
    const measured = await this.measure();
    this.job.report({ is: "temperature", measured, target });
    return measured;
  }

  /** Fails if the heater is off or has another target. */
  async assertHeatsTo(wanted: number): Promise<void> {
    const { heater, options } = this;
    const isOn = await this.throughOutage(() => heater.isOn(options));
    const stored = await this.throughOutage(() => heater.readTarget(options));
    this.stateCheckedAt = this.clock.now();
    if (isOn && stored === wanted) return;
    // The change may be a newer target of our own that is still being written.
    await heater.afterPendingChanges(this.job);
    if (!isOn) {
      // A device may switch itself off for a broken sensor, which is then the cause to tell.
      await this.measure();
      this.foundOff = true;
      throw new LhError("DEVICE_ERROR", texts.foundOff());
    }
    const changed = new LhError("DEVICE_ERROR", texts.targetChanged({ wanted, stored }));
    if (stored > heater.maxTemp) return this.failAndTurnOff(changed);
    throw changed;
  }

  /** Repeats what is safe to repeat until the device answers, or has been mute for too long. */
  async throughOutage<Result>(work: () => Promise<Result>): Promise<Result> {
    for (let giveUpAt: number | undefined; ; await this.pause()) {
      try {
        return await work();
      } catch (error) {
        giveUpAt ??= this.clock.now() + LONGEST_OUTAGE_MS;
        if (!hasCode(error, "TIMEOUT", "BAD_REPLY") || this.clock.now() >= giveUpAt) throw error;
      }
    }
  }

  /** A long profile must not repeat one warning for each step. */
  warnOnce(warning: Phrase): void {
    if (!this.warnings.has(warning.key)) this.job.warn(warning);
    this.warnings.add(warning.key);
  }

  pause(): Promise<void> {
    return sleep(this.clock, POLL_MS, this.job.signal);
  }

  private async failAndTurnOff(failure: LhError): Promise<never> {
    throw await this.heater.turnOffAfter(failure, this.job);
  }
}
