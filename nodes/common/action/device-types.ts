import { Device } from "../../../lib/devices/base/device";
import { Heater } from "../../../lib/devices/base/heater";
import { Probe } from "../../../lib/devices/probe/probe";
import { Pump } from "../../../lib/devices/pump/pump";
import { LhError } from "../../../lib/errors";
import type { Phrase } from "../../../lib/phrase";
import type { DeviceNode } from "../config/device-directory";
import { texts } from "./texts";

/** The class of device that a node works with, and its name for errors. */
export interface DeviceType<D extends Device> {
  name: Phrase;
  includes(device: Device): device is D;
}

export const PUMP: DeviceType<Pump> = { name: texts.aPump(), includes: (device) => device instanceof Pump };
export const PROBE: DeviceType<Probe> = { name: texts.aProbe(), includes: (device) => device instanceof Probe };
export const HEATER: DeviceType<Heater> = { name: texts.aHeater(), includes: (device) => device instanceof Heater };
export const ANY_DEVICE: DeviceType<Device> = {
  name: texts.aDevice(),
  includes: (device): device is Device => device instanceof Device,
};

/** The node's device as it is now. It throws if that is not set up, or of another type. */
export function requireDevice<D extends Device>(type: DeviceType<D>, deviceNode: DeviceNode): D {
  const { device } = deviceNode.current().get();
  const { name, model } = device;
  if (type.includes(device)) return device;
  throw new LhError("UNSUPPORTED", texts.wrongDevice({ device: name, model: model.name, needed: type.name }));
}
