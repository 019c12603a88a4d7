import { settleWithin, systemClock } from "../../lib/clock";
import type { Job } from "../../lib/devices/base/job";
import { LhError, textOfError } from "../../lib/errors";
import { sentences } from "../../lib/phrase";
import { action, noteDevice } from "../common/action/action";
import { noteCommandId } from "../common/action/once-per-command-id";
import { texts } from "../common/action/texts";
import type { DeviceNode } from "../common/config/device-directory";
import type { Lifecycle } from "../common/config/lifecycle";
import { deviceReference } from "../common/config/reference";
import { PROPERTIES } from "./properties";

/** Node-RED gives the old nodes 15 s to close. */
const LONGEST_DEPLOY_MS = 20_000;

/** Stops one device. Gives what could not be made sure of, if anything. */
async function stop(deviceNode: DeviceNode, halt: boolean, job?: Job): Promise<LhError | undefined> {
  const deployed = deviceNode.current();
  const { label, model } = deviceNode;
  const isHeater = model?.capabilities.includes("target") === true;
  // A pump that is not set up has been sent nothing. Such a heater may still be on from before.
  if (deployed.error && !isHeater) return undefined;
  try {
    return void (await deployed.get().device.stop(halt, job));
  } catch (cause) {
    const text = (isHeater ? texts.notOff : texts.notHalted)({ device: label, cause: textOfError(cause) });
    return new LhError(cause instanceof LhError ? cause.code : "DEVICE_ERROR", text, { cause });
  }
}

async function waitForDeploy(lifecycle: Lifecycle, signal: AbortSignal): Promise<void> {
  let unsubscribe = (): void => undefined;
  const over = new Promise<void>((resolve) => {
    unsubscribe = lifecycle.started.add(resolve);
    signal.addEventListener("abort", () => resolve());
  });
  await settleWithin(systemClock, LONGEST_DEPLOY_MS, over);
  unsubscribe();
  if (lifecycle.phase !== "running") throw new LhError("CANCELLED", texts.stopDuringDeploy());
}

export = action("lh-stop", (setup) => {
  const { devices, lifecycle } = setup.state;
  const chosen = deviceReference(setup);
  const halt = setup.properties.read(PROPERTIES).halt;
  /** One that has yielded stands for no device: another node's is at its port or address. */
  const everyDevice = (): DeviceNode[] => devices.all().filter((deviceNode) => !deviceNode.hasYielded());
  return {
    command: "stop",
    ownLimit: true,
    checkConfig: () => chosen?.get().current().get().device,
    async run({ msg, job }) {
      noteCommandId(msg, job);
      if (lifecycle.phase !== "running") {
        // During a deploy some devices are missing. Those that are there stop at once, and all are confirmed after it.
        for (const present of chosen ? [chosen.find()] : everyDevice()) if (present) void stop(present, halt);
        await waitForDeploy(lifecycle, job.signal);
      }
      const targets = chosen ? [chosen.get()] : everyDevice();
      if (chosen) noteDevice(job.details, targets[0]);
      const yielded = devices.all().filter((other) => !chosen && other.hasYielded());
      if (yielded.length > 0) job.warn(texts.yieldedNotStopped({ devices: yielded.map(({ label }) => label) }));
      if (targets.length > 0 && targets.every(({ isSimulated }) => isSimulated)) job.details.simulated = true;
      const results = await Promise.all(targets.map((target) => stop(target, halt, job)));
      const failures = results.filter((failure) => failure !== undefined);
      const [first] = failures;
      if (!first) return;
      job.details.unconfirmed = targets.filter((_, index) => results[index]).map(({ label }) => label);
      const text = failures.map((failure) => failure.text).reduce((all, next) => sentences(all, next));
      throw new LhError(first.code, text, { cause: first.cause });
    },
  };
});
