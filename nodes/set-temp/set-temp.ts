import { readWord } from "../../lib/input/quantity";
import { deviceAction } from "../common/action/device-action";
import { HEATER } from "../common/action/device-types";
import { PROPERTIES } from "./properties";

const isOff = (input: unknown): boolean => readWord(input) === "off";

export = deviceAction("lh-set-temp", HEATER, ({ properties }) => {
  const { temperature, wait, tolerance, hold, timeout } = properties.read(PROPERTIES);
  const waitFor = wait ? { tolerance, holdS: hold, timeoutS: timeout } : undefined;
  return {
    command: "set-target",
    effect: ({ input }) => (isOff(input) ? "shutoff" : "write"),
    input: temperature,
    inputUnit: "°C",
    async run({ device, input, job }) {
      if (isOff(input)) {
        await device.turnOff(job);
        return { payload: "off" };
      }
      const celsius = device.valueFor(device.commands["set-target"], input, "temperature");
      return { payload: await device.heatTo(celsius, job, waitFor), unit: "°C" };
    },
  };
});
