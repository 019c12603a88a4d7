import { scan } from "../../lib/devices/scan";
import { action } from "../common/action";
import { busOf } from "../common/bus-node";
import { addressRangeOf } from "../common/device-config";

export = action("lh-scan", (properties) => {
  const { bus } = busOf(properties);
  const range = addressRangeOf(properties);
  return { command: "scan", bus, run: async ({ job }) => ({ payload: await scan(bus, range, job) }) };
});
