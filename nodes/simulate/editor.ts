import { linkOf } from "../common/editor/bus-rows";
import { busOf, configNode } from "../common/editor/devices";
import { formRows } from "../common/editor/form-rows";
import type { Context, NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { PROPERTIES } from "./properties";

function realBus({ values, t }: Context): string | undefined {
  const bus = busOf(configNode(values.device));
  return bus && linkOf(bus) !== "simulated" ? t("hint.realBus") : undefined;
}

export const spec: NodeSpec = {
  palette: { family: "tool" },
  rows: formRows(PROPERTIES, { event: { icon: "bolt", hint: realBus } }),
  label({ values, t }) {
    const event = valueOf(PROPERTIES, "event", values);
    return event ? t("label.event", { event: t(`option.event.${event}`) }) : undefined;
  },
};
