import { deviceAction, PUMP } from "../common/action/device-action";

export = deviceAction("lh-air-gap", PUMP, (properties) => {
  const name = `${properties.option("which", ["leading", "trailing"])}-air-gap` as const;
  return {
    command: name,
    effect: "stroke",
    async run({ device, job }) {
      const { before, after } = await device.stroke({ name }, job);
      if (after.held === before.held) job.warn("No air was drawn. Check the air gap that set-pipetting has stored.");
    },
  };
});
