import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { isEnv, isOn, textOr } from "../common/editor/values";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = {
  palette: { family: "pump" },
  rows: formRows(PROPERTIES, {
    table: { icon: "table", hint: "hint.table" },
    direction: { icon: "arrows-v" },
    temperature: { icon: "thermometer-half" },
    pressure: { icon: "cloud" },
    volume: { icon: "tint", placeholder: "text.fromFile", hint: "hint.volume" },
    maxError: { icon: "bullseye", hint: "hint.maxError" },
    sheet: { icon: "file-excel-o", hint: "hint.sheet", rare: true },
    fresh: { hint: "hint.fresh" },
    write: { hint: "hint.write" },
    allowRetained: { shown: ({ values }) => isOn(values.write) || isEnv(values.write) },
  }),
  label: ({ values, t }) =>
    t(isOn(values.write) ? "label.writes" : "label.checks", { table: textOr(values.table, PROPERTIES.table.default) }),
};
