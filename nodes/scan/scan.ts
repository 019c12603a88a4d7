import { scan } from "../../lib/operations/scan";
import { action } from "../common/action/action";
import { busReference } from "../common/config/bus-node";
import { addressRangeOf } from "../common/config/device-config";

export = action("lh-scan", (setup) => {
  const reference = busReference(setup);
  const range = addressRangeOf(setup.properties);
  return {
    command: "scan",
    checkConfig: () => reference.get().current().get().bus,
    async run({ job }) {
      const { bus, simulator } = reference.get().current().get();
      if (simulator) job.details.simulated = true;
      return { payload: await scan(bus, range, job) };
    },
  };
});
