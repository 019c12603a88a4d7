import { isBlank } from "../../lib/input/quantity";
import { COMMAND_CHANNEL, commandList, mayBe, valueSchema } from "../common/editor/command-rows";
import { CURRENT_VALUE } from "../common/editor/current-value";
import { formRows } from "../common/editor/form-rows";
import type { NodeSpec } from "../common/editor/spec";
import { typedLabel } from "../common/editor/typed-row";
import { asText } from "../common/editor/values";
import { PROPERTIES } from "./properties";

const takesValue = mayBe(({ value }) => value !== undefined);

export const spec: NodeSpec = {
  palette: { family: "tool" },
  rows: [
    ...formRows(PROPERTIES, {
      command: commandList({ offered: () => true, optional: true }),
      channel: COMMAND_CHANNEL,
      value: { icon: "pencil", schema: valueSchema, shown: takesValue },
      output: { shown: mayBe(({ kind }) => kind === "read") },
      allowRetained: { shown: mayBe(({ kind }) => kind !== "read") },
    }),
    CURRENT_VALUE,
  ],
  label(context) {
    if (isBlank(context.values.command)) return undefined;
    const value = takesValue(context) ? typedLabel(context, "value", valueSchema(context)) : "";
    return `${asText(context.values.command)} ${value}`;
  },
};
