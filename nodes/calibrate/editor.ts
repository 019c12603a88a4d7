import { AIR_PRESSURE, WATER_TEMPERATURE } from "../../lib/liquid/weighing/gravimetry";
import { allowRetained, choice, flag, NAME, number } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";
import { isEnv, isOn, textOr } from "../common/editor/values";

const TABLES = { value: 0, min: 0, max: 7, step: 1 };

export const spec: NodeSpec = {
  palette: { family: "pump" },
  fields: [
    NAME,
    device("pump"),
    number("table", "table", TABLES),
    choice("direction", "arrows-v", ["dispense", "aspirate"]),
    number("temperature", "thermometer-half", { value: 20, ...WATER_TEMPERATURE }),
    number("pressure", "cloud", { value: 1013, ...AIR_PRESSURE }),
    flag("fresh", { hint: "hint.fresh" }),
    flag("write", { hint: "hint.write" }),
    allowRetained({ shown: ({ values }) => isOn(values.write) || isEnv(values.write) }),
  ],
  label: ({ values, t }) =>
    t(isOn(values.write) ? "label.writes" : "label.checks", { table: textOr(values.table, TABLES.value) }),
};
