import type { Capability } from "../../lib/devices/base/model";
import { isBlank } from "../../lib/input/quantity";
import type { BusType } from "../common/admin/api";
import { BUS_TOOLS } from "../common/editor/bus-tools";
import { addressOf, busOf, knownModels, modelOf, otherConfigs, runs } from "../common/editor/devices";
import { formRows } from "../common/editor/form-rows";
import type { Context, NodeSpec } from "../common/editor/spec";
import { asText, textOr } from "../common/editor/values";
import type { Choice } from "../common/editor/widgets";
import { PROPERTIES } from "./properties";

function nameClash({ values, t }: Context): string | undefined {
  if (isBlank(values.name) || !runs(values)) return undefined;
  const taken = otherConfigs(values, "lh-device").some(({ name }) => textOr(name, "") === textOr(values.name, ""));
  return taken ? t("problem.nameTaken") : undefined;
}

function addressClash({ values, t }: Context): string | undefined {
  const bus = busOf(values);
  if (!bus || !runs(values)) return undefined;
  // A CAN id holds the device's type, so there a pump and a probe may share an address.
  const taken = otherConfigs(values, "lh-device")
    .filter((other) => busOf(other) === bus && addressOf(other) === addressOf(values))
    .some((other) => bus.type === "lh-serial-bus" || modelOf(other)?.canType === modelOf(values)?.canType);
  return taken ? t("problem.addressTaken") : undefined;
}

function lacksCan({ values }: Context): boolean {
  const model = modelOf(values);
  return model !== undefined && model.maxAddress["lh-can-bus"] === undefined;
}

function can(capability: Capability): (context: Context) => boolean {
  return ({ values }) => modelOf(values)?.capabilities.includes(capability) ?? false;
}

function modelChoices({ t }: Context): Choice[] {
  const models = knownModels().map(({ model, title, capacity }) => ({
    value: model,
    label: `${model} – ${title}${capacity ? ` ${capacity} µL` : ""}`,
  }));
  return [{ value: "", label: t("text.choose") }, ...models];
}

export const spec: NodeSpec = {
  rows: [
    ...formRows(PROPERTIES, {
      name: { problem: nameClash, hint: "hint.name" },
      model: {
        icon: "microchip",
        choices: modelChoices,
        problem: ({ values, t }) => (knownModels().length > 0 && !modelOf(values) ? t("problem.choose") : undefined),
      },
      canBus: {
        shown: (context) => !lacksCan(context) || !isBlank(context.values.canBus),
        problem: (context) => (lacksCan(context) ? context.t("problem.noCan") : undefined),
      },
      address: {
        icon: "hashtag",
        max: ({ values }) => modelOf(values)?.maxAddress[busOf(values)?.type as BusType],
        problem: addressClash,
      },
      maxTemp: {
        icon: "thermometer-full",
        shown: can("target"),
        hint: ({ values, t }) => t("hint.maxTemp", { limit: modelOf(values)?.maxTemp }),
      },
      offAtShutdown: { shown: can("off-switch"), hint: "hint.offAtShutdown" },
      travelTolerance: { icon: "arrows-v", shown: can("strokes"), hint: "hint.travelTolerance", rare: true },
    }),
    BUS_TOOLS,
  ],
  label: ({ values }) => (isBlank(values.model) ? undefined : `${asText(values.model)} #${addressOf(values)}`),
};
