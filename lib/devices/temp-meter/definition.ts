import type { DeviceDefinition } from "../base/definition";
import { chineseSummaries } from "./chinese-summaries";
import { TEMP_METER_MODEL } from "./commands";
import { getFormat } from "./format";
import { SimulatedMeter } from "./simulated/temp-meter";
import { TempMeter } from "./temp-meter";

export const tempMeter: DeviceDefinition<typeof TEMP_METER_MODEL> = {
  models: [TEMP_METER_MODEL],
  title: { en: "Temperature meter", zh: "温控仪表" },
  capabilities: ["target", "measurement", "off-switch"],
  chineseSummaries,
  create: (model, options) => new TempMeter(model, options),
  simulate: (model, address, clock) => new SimulatedMeter(model, address, clock),
  // The meter has no identity to read. Its registers up to the last must exist, and hold values that it can have.
  async recognise({ ask, firstReplyBytes }) {
    const format = firstReplyBytes === 4 ? await ask(getFormat) : undefined;
    if (!format || ![0, 1, 2, 3].includes(format.decimals)) return false;
    if (![format.sensorFault, format.fahrenheit].every((flag) => flag === 0 || flag === 1)) return false;
    return (await ask(TEMP_METER_MODEL.commands["get-paused"])) !== undefined;
  },
};
