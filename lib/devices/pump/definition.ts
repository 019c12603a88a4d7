import { s32 } from "../../protocol/fields";
import type { DeviceDefinition } from "../base/definition";
import { chineseSummaries } from "./chinese-summaries";
import { PUMP_MODELS, type PumpModel } from "./commands";
import { pumpStatus } from "./fields";
import { Pump } from "./pump";
import { SimulatedPump } from "./simulated/pump";

/** `held + free` may fall short of the capacity by this share through rounding. */
const CAPACITY_SLACK = 0.01;

const volume = s32({ unit: "µL", per: 1000 }).schema;
const state = { status: pumpStatus.schema, homed: { type: "boolean" }, held: volume, free: volume } as const;

const models = PUMP_MODELS.map((model): PumpModel => ({ ...model, maxSerialAddress: 8, state })) as [
  PumpModel,
  ...PumpModel[],
];
const getVolume = models[0].commands["get-volume"];

export const pump: DeviceDefinition<PumpModel> = {
  models,
  title: { en: "Pump", zh: "柱塞泵" },
  capabilities: ["strokes"],
  chineseSummaries,
  create: (model, options) => new Pump(model, options),
  simulate: (model, address, clock) => new SimulatedPump(model, address, clock),
  // The maker's STEP-C axis answers `g` as a pump does, but gives one number for `E`.
  recognise: async ({ ask }) => (await ask(getVolume)) !== undefined,
  // The manual's examples exceed the capacity, so the largest model that fits is a guess and no proof.
  async suggestModel({ ask }) {
    const reading = await ask(getVolume);
    return reading && models.findLast(({ capacity }) => capacity * (1 - CAPACITY_SLACK) <= reading.held + reading.free);
  },
};
