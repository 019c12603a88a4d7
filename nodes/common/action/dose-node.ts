import type { NodeInitializer } from "node-red";
import { dose, type DoseOptions } from "../../../lib/devices/pump/dosing";
import type { Direction } from "../../../lib/devices/pump/fields";
import type { LiquidClass } from "../../../lib/liquid/liquid-class";
import type { ConfigNode } from "../config/config-nodes";
import type { DeviceNode } from "../config/device-directory";
import { referenceTo } from "../config/reference";
import { DOSE, LIQUID_AND_PROBE } from "../properties/shared";
import type { Setup } from "../register";
import { deviceAction } from "./device-action";
import { PROBE, PUMP, requireDevice } from "./device-types";

/** Gives the function that looks up the node's `liquid` and `probe` as they are at that moment. */
export function liquidAndProbe(setup: Setup): () => Pick<DoseOptions, "liquid" | "probe"> {
  const liquid = referenceTo<ConfigNode<LiquidClass>>(setup, "liquid", LIQUID_AND_PROBE.liquid);
  const probe = referenceTo<DeviceNode>(setup, "probe", LIQUID_AND_PROBE.probe);
  return () => ({ liquid: liquid?.get().current().get(), probe: probe && requireDevice(PROBE, probe.get()) });
}

/** `lh-aspirate` and `lh-dispense`. */
export function doseNode(direction: Direction): NodeInitializer {
  return deviceAction(`lh-${direction}`, PUMP, (setup) => {
    const lookUp = liquidAndProbe(setup);
    const { volume, speed } = setup.properties.read(DOSE);
    return {
      command: direction,
      effect: "stroke",
      input: volume,
      inputUnit: "µL",
      checkConfig: lookUp,
      async run({ device, input, job, alsoHolds }) {
        job.details.unit = "µL";
        return { payload: await dose(device, direction, input, job, { speed, alsoHolds, ...lookUp() }), unit: "µL" };
      },
    };
  });
}
