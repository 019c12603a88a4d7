import { scan } from "../../lib/operations/scan";
import { action } from "../common/action/action";
import { busOf } from "../common/config/bus-node";
import { addressRangeOf } from "../common/config/device-config";

export = action("lh-scan", (properties) => {
  const { bus } = busOf(properties);
  const range = addressRangeOf(properties);
  return { command: "scan", bus, run: async ({ job }) => ({ payload: await scan(bus, range, job) }) };
});
