import { busOf } from "../common/editor/devices";
import { NAME } from "../common/editor/fields";
import { eitherBus } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";
import { textOr } from "../common/editor/values";

export const spec: NodeSpec = {
  palette: { family: "tool", inputs: 0 },
  fields: [NAME, ...eitherBus()],
  label: ({ values, t }) => `${t("label.palette")} ${textOr(busOf(values)?.name, "")}`,
};
