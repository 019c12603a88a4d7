import type { Command } from "../commands/command";
import type { Wording } from "../phrase";
import type { DeviceDefinition } from "./base/definition";
import type { Model } from "./base/model";
import { pidBoard } from "./pid-board/definition";
import { probe } from "./probe/definition";
import { pump } from "./pump/definition";
import { tempMeter } from "./temp-meter/definition";

/** Every kind of device, in the order in which the editor and the command reference show them. */
export const DEFINITIONS: readonly DeviceDefinition[] = [pump, probe, pidBoard, tempMeter];

/** A model, with what its definition says of its whole kind. */
export type KnownModel = Model & Pick<DeviceDefinition, "title" | "capabilities">;

export const MODELS: readonly KnownModel[] = DEFINITIONS.flatMap(({ models, title, capabilities }) =>
  models.map((model) => ({ ...model, title, capabilities })),
);

export function definitionOf({ kind }: Model): DeviceDefinition {
  const definition = DEFINITIONS.find(({ models }) => models[0].kind === kind);
  if (!definition) throw new TypeError(`The kind "${kind}" is missing from DEFINITIONS.`);
  return definition;
}

/** `get-state` is in no table, since every model has it. */
const SHARED_SUMMARIES = { state: "仪表板所需的各项状态，合为一个对象。" };

/** What a command does, in both languages. */
export function summaryOf(model: Model, { name, summary }: Command): Wording {
  const chinese: Record<string, string> = { ...SHARED_SUMMARIES, ...definitionOf(model).chineseSummaries };
  return { en: summary, zh: chinese[name.replace(/^[gs]et-/, "")] ?? summary };
}
