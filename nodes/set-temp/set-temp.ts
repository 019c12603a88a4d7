import { readWord } from "../../lib/input/quantity";
import { deviceAction } from "../common/action/device-action";
import { HEATER } from "../common/action/device-types";
import { DURATION } from "../common/properties";

const isOff = (input: unknown): boolean => readWord(input) === "off";

export = deviceAction("lh-set-temp", HEATER, ({ properties }) => {
  const wait = {
    tolerance: properties.number("tolerance", { min: 0, max: 1000, unit: "K" }) ?? 0.5,
    holdS: properties.number("hold", { ...DURATION, min: 0 }) ?? 0,
    timeoutS: properties.number("timeout", DURATION) ?? 300,
  };
  const waits = properties.flag("wait");
  return {
    command: "set-target",
    effect: ({ input }) => (isOff(input) ? "shutoff" : "write"),
    input: "temperature",
    inputUnit: "°C",
    async run({ device, input, job }) {
      if (isOff(input)) {
        await device.turnOff(job);
        return { payload: "off" };
      }
      const celsius = device.valueFor(device.commands["set-target"], input, "temperature");
      return { payload: await device.heatTo(celsius, job, waits ? wait : undefined), unit: "°C" };
    },
  };
});
