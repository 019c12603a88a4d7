import type { NodeInitializer } from "node-red";
import { dose } from "../../../lib/devices/pump/dosing";
import type { Direction } from "../../../lib/devices/pump/fields";
import type { LiquidClass } from "../../../lib/liquid/liquid-class";
import { deviceAction, requireDevice, PROBE, PUMP } from "./device-action";
import type { Properties } from "../properties";
import type { Holder } from "../register";
import { chosenDevice } from "../config/roster";

export function speedOf(properties: Properties): number | undefined {
  return properties.whole("speed", { min: 1, max: 65535, unit: "µL/s" });
}

/** `lh-aspirate` and `lh-dispense`. */
export function doseNode(direction: Direction): NodeInitializer {
  return deviceAction(`lh-${direction}`, PUMP, (properties) => {
    const probeNode = chosenDevice(properties, "probe");
    const options = {
      speed: speedOf(properties),
      liquid: properties.reference<Holder<LiquidClass>>("liquid", "lh-liquid")?.held.get(),
      probe: probeNode && requireDevice(PROBE, probeNode),
    };
    return {
      command: direction,
      effect: "stroke",
      input: "volume",
      inputUnit: "µL",
      async run({ device, input, job }) {
        job.details.unit = "µL";
        return { payload: await dose(device, direction, input, job, options), unit: "µL" };
      },
    };
  });
}
