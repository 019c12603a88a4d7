import type { NodeAPI } from "node-red";
import type { Device } from "../../lib/devices/base/device";
import type { Job } from "../../lib/devices/base/job";
import { takesChannel } from "../../lib/commands/command";
import { ANY_DEVICE, requireDevice, type DeviceType } from "../common/action/device-types";
import { assertRoom } from "../common/action/guards";
import { deployedDeviceNode } from "../common/admin/read-device";
import type { DeviceNode } from "../common/config/device-directory";
import type { RuntimeState } from "../common/config/runtime-state";
import { readProperties } from "../common/properties/read";
import { CHANNEL } from "../common/properties/shared";
import type { Monitors } from "./monitors";

/** One task that an editor has asked for. Its job does not end with the HTTP request. */
export interface TaskContext {
  RED: NodeAPI;
  state: RuntimeState;
  monitors: Monitors;
  id: string;
  request: Record<string, unknown>;
  job: Job;
}

export type Task<Result> = (context: TaskContext) => Promise<Result>;
export type TaskTable<Results> = { [Name in keyof Results]: Task<Results[Name]> };

export interface DeviceContext<D extends Device = Device> extends TaskContext {
  device: D;
  node: DeviceNode;
}

/** Makes a task on a deployed device. Its job is tracked there, so that a stop and a deploy reach it. */
export function onDevice<D extends Device, Result>(
  type: DeviceType<D>,
  work: (context: DeviceContext<D>) => Promise<Result>,
  { makesSafe = false } = {},
): Task<Result> {
  return async (context) => {
    const { RED, request, job } = context;
    const node = deployedDeviceNode(RED, request.device);
    const device = requireDevice(type, node);
    assertRoom(device.load, makesSafe);
    const { channel } = readProperties(CHANNEL, request);
    if (channel !== undefined && device.available.some(takesChannel)) job.details.channel = job.channel = channel;
    device.track(job);
    try {
      return await work({ ...context, device, node });
    } finally {
      device.untrack(job);
    }
  };
}

export function onAnyDevice<Result>(work: (context: DeviceContext) => Promise<Result>): Task<Result> {
  return onDevice(ANY_DEVICE, work);
}
