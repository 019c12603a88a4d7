import type { Command } from "../../commands/command";
import { hasCode, LhError } from "../../errors";
import { type Device, optionsFor } from "./device";
import type { SendOptions } from "./endpoint";
import { texts } from "./heater-texts";
import type { HeatingJobs } from "./heating-jobs";
import type { Job } from "./job";
import type { OutputSwitch } from "./output-switch";
import type { Monitored } from "./temperature-monitor";

/** What the writer needs of a heater. */
interface Written extends Omit<Monitored, "bus">, Pick<Device, "endpoint" | "name" | "beginWriting"> {
  readonly commands: { "set-target": Command<number, void> };
  readonly heating: HeatingJobs;
}

/** The requests that make a heater heat, each read back. The heater calls them when a job's turn has come. */
export class TargetWriter {
  /** `send` writes a target, and gives it as the device should then hold it. */
  constructor(
    private readonly heater: Written,
    private readonly send: (celsius: number, options: SendOptions) => Promise<number>,
  ) {}

  /** Refuses a job that has expired, and another kind of device. */
  begin(job: Job): Promise<void> {
    const { heater } = this;
    heater.beginWriting(job);
    return heater.endpoint.identifyFor(heater.commands["set-target"], optionsFor(job));
  }

  /** A target that is refused leaves the old one, and its wait, as they were. */
  async replaceTarget(celsius: number, job: Job): Promise<number> {
    const { heater } = this;
    const wanted = await this.send(celsius, changeOptions(job)).catch((error: unknown) => {
      if (!hasCode(error, "INVALID_INPUT", "CANCELLED")) heater.heating.takeOver(job);
      throw error;
    });
    heater.heating.takeOver(job);
    const stored = await heater.readTarget(readBackOptions(job));
    if (stored === wanted) return stored;
    throw new LhError("DEVICE_ERROR", texts.otherTarget({ stored, wanted }));
  }

  /** Switches on towards the target that the device holds. */
  async resume(output: OutputSwitch, job: Job): Promise<void> {
    await this.begin(job);
    const target = await this.heater.readTarget(changeOptions(job));
    assertWithinLimit(target, this.heater.maxTemp, texts.storedOverLimit);
    await this.switchOn(output, target, job);
  }

  async switchOn(output: OutputSwitch, wanted: number, job: Job): Promise<void> {
    const { heater } = this;
    await heater.measure(changeOptions(job)).catch(async (error: unknown) => {
      throw hasCode(error, "SENSOR_FAULT") ? await heater.turnOffAfter(error, job) : error;
    });
    await heater.endpoint.send(output.set, output.on, changeOptions(job));
    const isOn = await heater.isOn(readBackOptions(job));
    // A restart just before switching on brings back the saved target.
    const stored = isOn ? await heater.readTarget(readBackOptions(job)) : wanted;
    // An `off` or a stop has come meanwhile, so the flow must not go on as if it heated.
    if (heater.heating.wasOverruled(job)) job.signal.throwIfAborted();
    if (!isOn) throw new LhError("DEVICE_ERROR", texts.stillOff({ name: heater.name }));
    if (stored === wanted) return;
    throw await heater.turnOffAfter(new LhError("DEVICE_ERROR", texts.targetChanged({ wanted, stored })), job);
  }
}

/** Refuses a temperature over a heater's `maxTemp`, in the words of `excess`. */
export function assertWithinLimit(celsius: number, limit: number, excess: typeof texts.targetOverLimit): void {
  if (!(celsius <= limit)) throw new LhError("INVALID_INPUT", excess({ celsius, limit }));
}

function changeOptions(job: Job): SendOptions {
  return { ...optionsFor(job), evenIfOffline: true };
}

/** Without the job's signal, so that a write that took effect is not reported as cancelled. */
export function readBackOptions({ channel }: Job): SendOptions {
  return { channel, evenIfOffline: true };
}
