import type { NodeInitializer } from "node-red";
import { dose, type DoseOptions } from "../../../lib/devices/pump/dosing";
import type { Direction } from "../../../lib/devices/pump/fields";
import type { LiquidClass } from "../../../lib/liquid/liquid-class";
import type { ConfigNode } from "../config/config-nodes";
import { deviceReference, referenceTo } from "../config/reference";
import type { Properties } from "../properties";
import type { Setup } from "../register";
import { deviceAction } from "./device-action";
import { PROBE, PUMP, requireDevice } from "./device-types";

export function speedOf(properties: Properties): number | undefined {
  return properties.whole("speed", { min: 1, max: 65535, unit: "µL/s" });
}

/** Gives the function that looks up the node's `liquid` and `probe` as they are at that moment. */
export function liquidAndProbe(setup: Setup): () => Pick<DoseOptions, "liquid" | "probe"> {
  const liquid = referenceTo<ConfigNode<LiquidClass>>(setup, "liquid", "lh-liquid");
  const probe = deviceReference(setup, "probe");
  return () => ({ liquid: liquid?.get().current().get(), probe: probe && requireDevice(PROBE, probe.get()) });
}

/** `lh-aspirate` and `lh-dispense`. */
export function doseNode(direction: Direction): NodeInitializer {
  return deviceAction(`lh-${direction}`, PUMP, (setup) => {
    const lookUp = liquidAndProbe(setup);
    const speed = speedOf(setup.properties);
    return {
      command: direction,
      effect: "stroke",
      input: "volume",
      inputUnit: "µL",
      checkConfig: lookUp,
      async run({ device, input, job }) {
        job.details.unit = "µL";
        return { payload: await dose(device, direction, input, job, { speed, ...lookUp() }), unit: "µL" };
      },
    };
  });
}
