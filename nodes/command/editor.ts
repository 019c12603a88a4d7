import { isBlank } from "../../lib/input/quantity";
import { command, COMMAND_CHANNEL, mayBe, valueSchema } from "../common/editor/command-fields";
import { allowRetained, NAME, output } from "../common/editor/fields";
import { device } from "../common/editor/references";
import type { NodeSpec } from "../common/editor/spec";
import { typed, typedLabel } from "../common/editor/typed-field";
import { asText } from "../common/editor/values";

const takesValue = mayBe(({ value }) => value !== undefined);

export const spec: NodeSpec = {
  palette: { family: "tool" },
  fields: [
    NAME,
    device(),
    command({ offered: () => true, optional: true }),
    COMMAND_CHANNEL,
    typed("value", "pencil", { schema: valueSchema, shown: takesValue }),
    output({ shown: mayBe(({ kind }) => kind === "read") }),
    allowRetained({ shown: mayBe(({ kind }) => kind !== "read") }),
  ],
  label(context) {
    if (isBlank(context.values.command)) return undefined;
    const value = takesValue(context) ? typedLabel(context, "value", valueSchema(context)) : "";
    return `${asText(context.values.command)} ${value}`;
  },
};
