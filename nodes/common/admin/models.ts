import { takesChannel } from "../../../lib/commands/command";
import { MAX_ADDRESS, wireOf } from "../../../lib/devices/base/model";
import { stateCommand } from "../../../lib/devices/base/state";
import { type KnownModel, summaryOf } from "../../../lib/devices/registry";
import type { Language, Wording } from "../../../lib/phrase";
import { BUS_TYPES, type ModelInfo } from "./api";

const BUS_KINDS = { "lh-serial-bus": "serial", "lh-can-bus": "can" } as const;

/** All that the editor knows of a model, so that no form has to name one. */
export function describeModel(model: KnownModel, language: Language): ModelInfo {
  const translated = ({ en, zh }: Wording): string => (language === "zh-CN" ? zh : en);
  const wires = BUS_TYPES.flatMap((bus) => {
    const wire = wireOf(model, BUS_KINDS[bus]);
    return wire ? [{ bus, wire }] : [];
  });
  // It is made of other reads, so it has no frame of its own and works on every wire.
  const state = stateCommand(model);
  return {
    model: model.name,
    kind: model.kind,
    title: translated(model.title),
    capabilities: model.capabilities,
    canType: model.canType,
    capacity: model.capacity,
    maxTemp: model.maxTemp,
    maxAddress: Object.fromEntries(wires.map(({ bus, wire }) => [bus, MAX_ADDRESS[wire]])),
    commands: [...Object.values(model.commands), state].map((command) => ({
      name: command.name,
      summary: translated(summaryOf(model, command)),
      kind: command.kind,
      buses: wires.filter(({ wire }) => command === state || command[wire]).map(({ bus }) => bus),
      takesChannel: takesChannel(command),
      value: command.value?.schema,
      result: command.kind === "read" ? command.result?.schema : undefined,
    })),
  };
}
