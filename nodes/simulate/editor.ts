import { SIMULATED_EVENTS } from "../../lib/sim/events";
import { linkOf } from "../common/editor/bus-fields";
import { busOf, configNode } from "../common/editor/devices";
import { choice, NAME } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { Context, NodeSpec } from "../common/editor/spec";
import { optionOf } from "../common/editor/values";

const EVENTS = ["", ...SIMULATED_EVENTS];

function realBus({ values, t }: Context): string | undefined {
  const bus = busOf(configNode(values.device));
  return bus && linkOf(bus) !== "simulated" ? t("hint.realBus") : undefined;
}

export const spec: NodeSpec = {
  palette: { family: "tool" },
  fields: [NAME, device(), choice("event", "bolt", EVENTS, { hint: realBus })],
  label({ values, t }) {
    const event = optionOf(values.event, EVENTS);
    return event ? t("label.event", { event: t(`option.event.${event}`) }) : undefined;
  },
};
