import type { Device, DeviceOptions } from "./base/device";
import type { Model } from "./base/model";
import { definitionOf } from "./registry";

export function createDevice(model: Model, options: DeviceOptions): Device {
  return definitionOf(model).create(model, options);
}
