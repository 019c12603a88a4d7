import type { DeviceDefinition } from "../base/definition";
import { chineseSummaries } from "./chinese-summaries";
import { PROBE_MODEL } from "./commands";
import { Probe } from "./probe";
import { SimulatedProbe } from "./simulated/probe";

export const probe: DeviceDefinition<typeof PROBE_MODEL> = {
  models: [PROBE_MODEL],
  title: { en: "Probe board", zh: "吸液针板" },
  capabilities: ["pressure", "level", "target", "measurement", "off-switch"],
  chineseSummaries,
  create: (model, options) => new Probe(model, options),
  simulate: (model, address, clock, surroundings) => new SimulatedProbe(model, address, clock, surroundings),
  recognise: async ({ ask }) => (await ask(PROBE_MODEL.ping)) !== undefined,
};
