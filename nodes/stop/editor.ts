import { isBlank } from "../../lib/input/quantity";
import { configNode } from "../common/editor/devices";
import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { textOr } from "../common/editor/values";
import { PROPERTIES } from "./properties";

export const spec: NodeSpec = {
  palette: { family: "stop" },
  rows: formRows(PROPERTIES, {
    device: { icon: "microchip", placeholder: "text.everyDevice", hint: "hint.device" },
    halt: { hint: "hint.halt" },
  }),
  label: ({ values, t }) => {
    const device = configNode(values.device);
    return isBlank(values.device) ? t("label.all") : `${t("label.palette")} ${textOr(device?.name, "")}`;
  },
};
