import { readLiquidClass } from "../../lib/liquid/liquid-class";
import type { Schema } from "../../lib/protocol/schema";
import { NAME, number } from "../common/editor/fields";
import { misfit } from "../common/editor/schema-check";
import { schemaInput } from "../common/editor/schema-input";
import type { Field, NodeSpec } from "../common/editor/spec";
import { SPEED } from "../common/editor/stroke-fields";
import { attempt, isEnv } from "../common/editor/values";

/** For a 1000 µL pump. None has been checked by weighing. */
const STARTING_POINTS = {
  aqueous: { aspirateSpeed: 200, dispenseSpeed: 300, aspirateDelay: 0.5, dispenseDelay: 0.2 },
  viscous: { aspirateSpeed: 30, dispenseSpeed: 30, aspirateDelay: 3, dispenseDelay: 2 },
  volatile: { aspirateSpeed: 300, dispenseSpeed: 400, aspirateDelay: 0, dispenseDelay: 0 },
};

const DELAY = { value: 0, min: 0, max: 3600, unit: "s" };
const VOLUME: Schema = { type: "number", min: 0, max: 0xffff, unit: "µL" };
const POINTS: Schema = {
  type: "list",
  maxItems: 100,
  item: { type: "record", fields: { volume: VOLUME, commanded: VOLUME } },
};

const STARTING_POINT: Field = {
  name: "startingPoint",
  icon: "magic",
  hint: "hint.startingPoint",
  properties: {},
  markup() {
    const buttons = Object.keys(STARTING_POINTS).map(
      (name) =>
        `<button type="button" class="red-ui-button" value="${name}" data-i18n="option.startingPoint.${name}"></button>`,
    );
    return `<div class="lh-line">${buttons.join("")}</div>`;
  },
  attach(form, row) {
    for (const [name, values] of Object.entries(STARTING_POINTS)) {
      row.find(`[value="${name}"]`).on("click", () => form.set(values));
    }
    return {};
  },
};

/** Node-RED fills variables in at any depth, so a point may hold one. */
function holdsEnv(value: unknown): boolean {
  return typeof value === "object" && value !== null ? Object.values(value).some(holdsEnv) : isEnv(value);
}

const CORRECTION: Field = {
  name: "correction",
  icon: "balance-scale",
  hint: "hint.correction",
  properties: { correction: { value: [] } },
  markup: () => "",
  problem({ values: { correction }, t }) {
    if (holdsEnv(correction) || attempt(() => readLiquidClass({ correction }))) return undefined;
    return misfit(POINTS, correction, t) ?? t("problem.order");
  },
  attach(form, row) {
    const { values, t } = form.context();
    const nameOf = (field: string): string => t(field === "volume" ? "text.wanted" : "text.commanded");
    const points = schemaInput(POINTS, values.correction, { t, nameOf });
    row.find(".lh-control").append(points.element);
    return { read: () => ({ correction: points.read() ?? [] }) };
  },
};

export const spec: NodeSpec = {
  fields: [
    NAME,
    STARTING_POINT,
    number("aspirateSpeed", "arrow-up", SPEED),
    number("dispenseSpeed", "arrow-down", SPEED),
    number("aspirateDelay", "hourglass-start", DELAY),
    number("dispenseDelay", "hourglass-end", DELAY),
    CORRECTION,
  ],
};
