import { optionsFor } from "../devices/base/device";
import type { Heater } from "../devices/base/heater";
import type { Job } from "../devices/base/job";
import { TemperatureMonitor } from "../devices/base/temperature-monitor";
import { waitForTemperature } from "../devices/base/temperature-wait";
import { WatchedTime } from "../devices/base/watched-time";
import { hasCode, LhError, textOfError } from "../errors";
import { quoted } from "../phrase";
import { readWhole } from "../input/quantity";
import { roundTo } from "../input/read-value";
import { PROFILE_LIMITS, readSteps, type ProfileStep } from "./temperature-profile-steps";
import { texts } from "./temperature-profile-texts";

export interface ProfileOptions {
  /** As the user gave them. */
  steps: unknown;
  cycles: number;
  tolerance: number;
  /** For each step, from the end of its ramp. */
  timeoutS: number;
  end: "off" | "keep";
}

/** `cycle` and `step` count from 1. */
export interface StepStart {
  cycle: number;
  step: number;
  temperature: number;
}

/** A ramp moves the target no more often, and by no less, than this. */
const RAMP_WRITE_MS = 1000;
const RAMP_STEP_C = 0.1;

/**
 * Takes a heater through ramps and holds. All steps are checked before the first write. A newer target, `off` or a
 * stop cancels it; after any other failure the heater is switched off, and the error says whether that was confirmed.
 */
export async function runProfile(
  heater: Heater,
  options: ProfileOptions,
  job: Job,
  onStep: (start: StepStart) => void = () => undefined,
): Promise<void> {
  heater.assertCanWait();
  const steps = readSteps(options.steps).map((step, index) => withinLimit(heater, step, index + 1));
  const cycles = readWhole(options.cycles, "cycles", PROFILE_LIMITS.cycles);
  heater.assertUsable();

  await heater.heating.include(job, async () => {
    const run = new ProfileRun(heater, job, options);
    try {
      await run.through(steps, cycles, onStep);
    } catch (error) {
      const wasRefused = !run.hasWritten && hasCode(error, "INVALID_INPUT", "EXPIRED", "CONFIG");
      if (wasRefused || heater.heating.wasOverruled(job) || heater.heating.hasTurnedOff(job)) throw error;
      const failure =
        error instanceof LhError ? error : new LhError("DEVICE_ERROR", quoted(textOfError(error)), { cause: error });
      throw await heater.turnOffAfter(failure, job);
    }
    if (options.end === "keep") return;
    await heater.turnOff(job).catch((cause: LhError) => {
      throw new LhError(cause.code, texts.notOffAtEnd({ cause }), { cause });
    });
  });
}

function withinLimit(heater: Heater, step: ProfileStep, number: number): ProfileStep {
  try {
    return { ...step, temperature: heater.valueFor(heater.commands["set-target"], step.temperature, "temperature") };
  } catch (cause) {
    throw new LhError("INVALID_INPUT", texts.inStep({ step: number, cause: textOfError(cause) }), { cause });
  }
}

/** One run of a profile's steps, and the target that it last gave the heater. */
class ProfileRun {
  private readonly monitor: TemperatureMonitor;
  private target?: number;

  constructor(
    private readonly heater: Heater,
    private readonly job: Job,
    private readonly options: ProfileOptions,
  ) {
    this.monitor = new TemperatureMonitor(heater, job);
  }

  get hasWritten(): boolean {
    return this.target !== undefined;
  }

  async through(steps: ProfileStep[], cycles: number, onStep: (start: StepStart) => void): Promise<void> {
    const { heater, job, monitor } = this;
    const { tolerance, timeoutS } = this.options;
    const targets = steps.map(({ temperature }) => temperature);
    // These reads are made in the first write's turn, so that a target sent meanwhile stays the newer one.
    const prepare = async (): Promise<number> => {
      await heater.checkTargets?.(targets, { ...optionsFor(job), evenIfOffline: true });
      const [first] = steps as [ProfileStep];
      return first.rate === undefined
        ? first.temperature
        : this.nearestTarget(await monitor.measure(), first.temperature);
    };
    let target = (this.target = await heater.setTarget(prepare, job, { switchOn: true }));
    for (let cycle = 1; cycle <= cycles; cycle++) {
      for (const [index, { temperature, hold, rate }] of steps.entries()) {
        const step = index + 1;
        Object.assign(job.details, { cycle, step });
        job.report({ is: "steps", done: (cycle - 1) * steps.length + index, of: cycles * steps.length });
        onStep({ cycle, step, temperature });
        if (rate !== undefined) target = await this.ramp(target, temperature, rate);
        if (target !== temperature) target = await this.moveTarget(temperature);
        await waitForTemperature(monitor, target, { tolerance, holdS: hold, timeoutS });
      }
    }
    job.signal.throwIfAborted();
  }

  /** Where the first ramp starts: at the measured temperature, as far as the heater takes that for a target. */
  private nearestTarget(measured: number, goal: number): number {
    const schema = this.heater.commands["set-target"].value?.schema;
    const lowest = schema?.type === "number" ? schema.min : goal;
    // A whole degree under the limit, since the device may round up.
    return Math.max(lowest, Math.min(measured, Math.max(goal, this.heater.maxTemp - 1)));
  }

  /** Moves the target along until the goal is due. After a stall it goes on from where it was, and does not jump. */
  private async ramp(from: number, goal: number, ratePerMinute: number): Promise<number> {
    const { monitor } = this;
    const time = new WatchedTime(monitor.clock);
    const durationMs = (Math.abs(goal - from) / ratePerMinute) * 60_000;
    let [target, asked, writtenAtMs] = [from, from, 0];
    for (let elapsedMs = 0; elapsedMs < durationMs; elapsedMs += time.lap().watchedMs) {
      const due = roundTo(from + ((goal - from) * elapsedMs) / durationMs, RAMP_STEP_C);
      const isOnTheWay = (due - asked) * (goal - due) > 0;
      if (isOnTheWay && elapsedMs - writtenAtMs >= RAMP_WRITE_MS) {
        target = await this.moveTarget(due);
        [asked, writtenAtMs] = [due, elapsedMs];
      }
      await monitor.poll(target);
      await monitor.pause();
    }
    return target;
  }

  /** Checks first, or the write would hide a change at the front panel. It never switches on again. */
  private async moveTarget(celsius: number): Promise<number> {
    const { heater, job, monitor } = this;
    if (this.target !== undefined) await monitor.assertHeatsTo(this.target);
    return (this.target = await monitor.throughOutage(() => heater.setTarget(celsius, job, { switchOn: false })));
  }
}
