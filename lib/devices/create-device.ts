import type { Device, DeviceOptions } from "./base/device";
import type { KnownModel } from "./registry";
import { PidBoard } from "./pid-board/pid-board";
import { Probe } from "./probe/probe";
import { Pump } from "./pump/pump";
import { TempMeter } from "./temp-meter/temp-meter";

export function createDevice(model: KnownModel, options: DeviceOptions): Device {
  switch (model.kind) {
    case "pump":
      return new Pump(model, options);
    case "probe":
      return new Probe(model, options);
    case "pid-board":
      return new PidBoard(model, options);
    case "temp-meter":
      return new TempMeter(model, options);
  }
}
