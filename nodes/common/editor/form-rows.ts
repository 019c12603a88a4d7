import { isBlank } from "../../../lib/input/quantity";
import * as shared from "../properties/shared";
import type { Property, PropertyTable } from "../properties/table";
import { BUS_ROWS } from "./bus-rows";
import { hasChannels } from "./command-rows";
import { excludes, referenceRow } from "./references";
import { choiceRow, flagRow, listRow, numberRow, textRow } from "./rows";
import type { FormRow, RowOptions } from "./spec";
import { volumeSchema } from "./volume";
import { typedRow } from "./typed-row";
import { isOn, textOr } from "./values";

const DEVICE: RowOptions = {
  icon: "microchip",
  placeholder: "text.deviceFromMessage",
  hint: ({ values, t }) => (isBlank(values.device) ? t("hint.noDevice") : undefined),
};

const OUTPUT: RowOptions = {
  icon: "sign-out",
  problem: ({ values, t }) =>
    RED.utils.validateTypedProperty(textOr(values.output, shared.OUTPUT.output.default), "msg") === true
      ? undefined
      : t("problem.property"),
  adapt: (row) => ({
    ...row,
    attach(form) {
      const input = form.input("output").val(textOr(form.context().values.output, shared.OUTPUT.output.default));
      input.typedInput({ types: ["msg"] });
      return { read: () => ({ output: input.typedInput("value") }) };
    },
  }),
};

/** How the properties of properties/shared.ts look in every form that has them. */
const SHARED_OPTIONS: ReadonlyMap<Property, RowOptions> = new Map<Property, RowOptions>([
  ...BUS_ROWS,
  [shared.NAME.name, { icon: "tag" }],
  [shared.ON_ANY_DEVICE.device, DEVICE],
  [shared.ON_PUMP.device, DEVICE],
  [shared.ON_PRESSURE_SENSOR.device, DEVICE],
  [shared.ON_LEVEL_SENSOR.device, DEVICE],
  [shared.ON_HEATER.device, DEVICE],
  [shared.OUTPUT.output, OUTPUT],
  [shared.VOLUME.volume, { icon: "tint", schema: volumeSchema }],
  [shared.SPEED.speed, { icon: "tachometer", placeholder: "text.pumpsOwn" }],
  [shared.LIQUID_AND_PROBE.liquid, { icon: "flask" }],
  [shared.LIQUID_AND_PROBE.probe, { icon: "line-chart", hint: "hint.probe" }],
  [
    shared.EITHER_BUS.serialBus,
    {
      icon: "exchange",
      adapt: excludes("canBus"),
      problem: ({ values, t }) =>
        isBlank(values.serialBus) === isBlank(values.canBus) ? t("problem.oneBus") : undefined,
    },
  ],
  [shared.EITHER_BUS.canBus, { icon: "sitemap", adapt: excludes("serialBus") }],
  [
    shared.CHANNEL.channel,
    {
      icon: "list-ol",
      placeholder: "text.channelFromMessage",
      shown: (context) => !isBlank(context.values.channel) || hasChannels(context),
    },
  ],
  [
    shared.ALLOW_RETAINED.allowRetained,
    { rare: true, hint: ({ values, t }) => (isOn(values.allowRetained) ? t("hint.allowRetained") : undefined) },
  ],
]);

/** A row for each property of the table, in its order. The type, default and range come from the table alone. */
export function formRows<Table extends PropertyTable>(
  table: Table,
  options: { [Name in keyof Table]?: RowOptions } = {},
): FormRow[] {
  return Object.entries(table).map(([name, property]) => {
    const all = { ...SHARED_OPTIONS.get(property), ...options[name] };
    const row = rowFor(name, property, all);
    return all.adapt?.(row) ?? row;
  });
}

function rowFor(name: string, property: Property, options: RowOptions): FormRow {
  switch (property.type) {
    case "number":
    case "whole":
      return numberRow(name, property, options);
    case "flag":
      return flagRow(name, property, options);
    case "choice":
      return choiceRow(name, property, options);
    case "text":
      return textRow(name, property, options);
    case "typed":
      return typedRow(name, property, options);
    case "reference":
      return referenceRow(name, property, options);
    case "list":
      return listRow(name, property, options);
  }
}
