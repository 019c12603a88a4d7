import { LhError, messageOf } from "../../lib/errors";
import { action } from "../common/action/action";
import { chosenDevice, roster, type DeviceNode } from "../common/config/roster";

/** Gives what could not be made sure of, if anything. */
async function stop({ held, label, model }: DeviceNode, halt: boolean): Promise<LhError | undefined> {
  const isPump = model?.kind === "pump";
  // A pump that is not set up has been sent nothing. Such a heater may still be on from before.
  if (held.error && (isPump || !model)) return undefined;
  try {
    return void (await held.get().device.stop(halt));
  } catch (error) {
    const code = error instanceof LhError ? error.code : "DEVICE_ERROR";
    return new LhError(code, `${label} is NOT confirmed ${isPump ? "halted" : "off"}: ${messageOf(error)}`);
  }
}

export = action("lh-stop", (properties) => {
  const chosen = chosenDevice(properties);
  const halt = properties.flag("halt");
  return {
    command: "stop",
    ownLimit: true,
    bus: chosen?.held.value?.device.bus,
    async run({ job }) {
      const devices = chosen ? [chosen] : roster.all();
      if (chosen) job.details.device = chosen.label;
      const results = await Promise.all(devices.map((device) => stop(device, halt)));
      const failures = results.filter((failure) => failure !== undefined);
      if (!failures[0]) return;
      job.details.unconfirmed = devices.filter((_, index) => results[index]).map(({ label }) => label);
      throw new LhError(failures[0].code, failures.map(({ message }) => message).join(" "));
    },
  };
});
