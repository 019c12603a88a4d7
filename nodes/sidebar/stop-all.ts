import type { Job } from "../../lib/devices/base/job";
import { textOfError } from "../../lib/errors";
import { render, type Text } from "../../lib/phrase";
import { texts } from "../common/action/texts";
import type { DeviceNode } from "../common/config/device-directory";
import type { RuntimeState } from "../common/config/runtime-state";
import type { StopResult } from "./api";

/** Gives what could not be made sure of, if anything. */
async function halt(node: DeviceNode, job: Job): Promise<Text | undefined> {
  try {
    return void (await node.current().get().device.stop(true, job));
  } catch (error) {
    const unconfirmed = node.model?.capabilities.includes("target") ? texts.notOff : texts.notHalted;
    return unconfirmed({ device: node.label, cause: textOfError(error) });
  }
}

/** Halts every plunger, switches every heater off and cancels all that waits. */
export async function stopAll({ devices, lifecycle }: RuntimeState, newJob: () => Job): Promise<StopResult> {
  const isDeploying = lifecycle.phase !== "running" && !lifecycle.isShutdown;
  const yielded = devices.all().filter((node) => node.hasYielded());
  const targets = devices.all().filter((node) => !yielded.includes(node));
  const failures = await Promise.all(targets.map((node) => halt(node, newJob())));
  const unconfirmed = [
    ...failures,
    isDeploying ? texts.stopDuringDeploy() : undefined,
    yielded.length > 0 ? texts.yieldedNotStopped({ devices: yielded.map(({ label }) => label) }) : undefined,
  ];
  const { language } = newJob();
  return {
    stopped: failures.filter((failure) => !failure).length,
    unconfirmed: unconfirmed.flatMap((text) => (text ? [devices.asInEditor(render(text, language))] : [])),
  };
}
