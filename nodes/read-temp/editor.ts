import { deviceLacks } from "../common/editor/devices";
import { formRows } from "../common/editor/form-rows";
import type { Context, NodeSpec } from "../common/editor/spec";
import { valueOf } from "../common/editor/values";
import { PROPERTIES } from "./properties";

function unmeasurable({ values, t }: Context): string | undefined {
  const measures = valueOf(PROPERTIES, "what", values) === "measured";
  return measures && deviceLacks(values, "measurement") ? t("problem.noSensor") : undefined;
}

export const spec: NodeSpec = {
  palette: { family: "heater" },
  rows: formRows(PROPERTIES, { what: { icon: "thermometer-half", problem: unmeasurable } }),
  label: ({ values, t }) => (valueOf(PROPERTIES, "what", values) === "target" ? t("label.target") : undefined),
};
