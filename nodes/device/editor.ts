import { isBlank } from "../../lib/input/quantity";
import type { BusType } from "../common/admin/api";
import { BUS_TOOLS } from "../common/editor/bus-tools";
import { busOf, knownModels, modelOf, otherConfigs, runs } from "../common/editor/devices";
import { lookup, number, text } from "../common/editor/fields";
import { eitherBus } from "../common/editor/references";
import type { Context, NodeSpec, Values } from "../common/editor/spec";
import { asText, textOr } from "../common/editor/values";

function addressOf(device: Values): string {
  return textOr(device.address, 1);
}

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
    .some((other) => bus.type === "lh-serial-bus" || modelOf(other)?.kind === modelOf(values)?.kind);
  return taken ? t("problem.addressTaken") : undefined;
}

function lacksCan({ values }: Context): boolean {
  const model = modelOf(values);
  return model !== undefined && model.maxAddress["lh-can-bus"] === undefined;
}

const MODEL = lookup(
  "model",
  "microchip",
  ({ t }) => [
    { value: "", label: t("text.choose") },
    ...knownModels().map(({ model, kind, capacity }) => ({
      value: model,
      label: `${model} – ${t(`kind.${kind}`)}${capacity ? ` ${capacity} µL` : ""}`,
    })),
  ],
  {
    problem: ({ values, t }) =>
      isBlank(values.model) || (knownModels().length > 0 && !modelOf(values)) ? t("problem.choose") : undefined,
  },
);

export const spec: NodeSpec = {
  fields: [
    text("name", "tag", { problem: nameClash, hint: "hint.name" }),
    MODEL,
    ...eitherBus({
      shown: (context) => !lacksCan(context) || !isBlank(context.values.canBus),
      problem: (context) => (lacksCan(context) ? context.t("problem.noCan") : undefined),
    }),
    number("address", "hashtag", {
      value: 1,
      min: 1,
      max: ({ values }) => modelOf(values)?.maxAddress[busOf(values)?.type as BusType] ?? 255,
      step: 1,
      problem: addressClash,
    }),
    number("maxTemp", "thermometer-full", {
      min: -100,
      max: 2000,
      unit: "°C",
      shown: ({ values }) => modelOf(values)?.maxTemp !== undefined,
      hint: ({ values, t }) => t("hint.maxTemp", { limit: modelOf(values)?.maxTemp }),
    }),
    BUS_TOOLS,
  ],
  label: ({ values }) => (isBlank(values.model) ? undefined : `${asText(values.model)} #${addressOf(values)}`),
};
