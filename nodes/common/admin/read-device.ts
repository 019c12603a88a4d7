import type { NodeAPI } from "node-red";
import type { Job } from "../../../lib/devices/base/job";
import { LhError } from "../../../lib/errors";
import { readWord } from "../../../lib/input/quantity";
import { unitOf } from "../../../lib/protocol/schema";
import { assertRoom } from "../action/guards";
import type { DeviceNode } from "../config/device-directory";
import { runtimeState } from "../config/runtime-state";
import { readProperties } from "../properties/read";
import { CHANNEL } from "../properties/shared";
import type { Reading } from "./api";
import { texts } from "./texts";

/** The running device node with this id, which may be inside a subflow. */
export function deployedDeviceNode(RED: NodeAPI, id: unknown): DeviceNode {
  const node = runtimeState(RED)
    .devices.all()
    .find((known) => known.id === id);
  if (!node) throw new LhError("CONFIG", texts.notDeployed());
  return node;
}

/** The command form's Read button. It goes through the deployed device, and so through its queue and its guards. */
export async function readDevice(RED: NodeAPI, request: Record<string, unknown>, job: Job): Promise<Reading> {
  const { device } = deployedDeviceNode(RED, request.device).current().get();
  const command = device.command(readWord(request.command) ?? "");
  if (command.kind !== "read") throw new LhError("INVALID_INPUT", texts.notARead({ command: command.name }));
  job.channel = readProperties(CHANNEL, request).channel ?? job.channel;
  device.assertAddressIsOwn();
  assertRoom(device.load);
  device.track(job);
  try {
    const value = await device.execute(command, device.valueFor(command, request.value), job);
    return { value, unit: unitOf(command.result?.schema) };
  } finally {
    device.untrack(job);
  }
}
