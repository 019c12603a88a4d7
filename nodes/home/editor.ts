import { allowRetained, flag, NAME } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";
import { isOn } from "../common/editor/values";

export const spec: NodeSpec = {
  palette: { family: "pump" },
  fields: [NAME, device("pump"), flag("onlyIfNeeded", { hint: "hint.onlyIfNeeded" }), allowRetained()],
  label: ({ values, t }) => (isOn(values.onlyIfNeeded) ? t("label.ifNeeded") : undefined),
};
