import { formRows } from "../common/editor/form-rows";
import type { Context, NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { PROPERTIES } from "./properties";

const isCsv = ({ values }: Context): boolean => valueOf(PROPERTIES, "format", values) === "csv";

export const spec: NodeSpec = {
  palette: { family: "tool" },
  rows: formRows(PROPERTIES, {
    device: { icon: "microchip", placeholder: "text.allDevices", hint: "hint.narrow" },
    format: { icon: "file-text-o", hint: (context) => (isCsv(context) ? context.t("hint.csv") : undefined) },
  }),
  label: (context) => context.t(isCsv(context) ? "label.csv" : "label.palette"),
};
