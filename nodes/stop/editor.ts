import { isBlank } from "../../lib/input/quantity";
import { configNode } from "../common/editor/devices";
import { flag, NAME } from "../common/editor/fields";
import { reference } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";
import { textOr } from "../common/editor/values";

export const spec: NodeSpec = {
  palette: { family: "stop" },
  fields: [
    NAME,
    reference("device", "microchip", "lh-device", { empty: "text.everyDevice", hint: "hint.device" }),
    flag("halt", { hint: "hint.halt" }),
  ],
  label: ({ values, t }) => {
    const device = configNode(values.device);
    return isBlank(values.device) ? t("label.all") : `${t("label.palette")} ${textOr(device?.name, "")}`;
  },
};
