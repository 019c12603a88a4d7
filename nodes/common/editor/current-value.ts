import { readWord } from "../../../lib/input/quantity";
import { type CommandInfo, type Reading, type ReadRequest, ROUTES } from "../admin/api";
import { ask, ASKING_MARKUP, showAnswer } from "./admin";
import { commandsFor, deviceModel } from "./devices";
import type { FormRow, OpenForm, Values } from "./spec";
import { fixedValue } from "./typed-row";
import { asText, same } from "./values";
import { button, resultLine } from "./widgets";

/** The chosen command if it is a read, or the read of the setting that it writes. */
function readFor(values: Values): CommandInfo | undefined {
  const chosen = readWord(values.command) ?? "";
  const commands = deviceModel(values) ? commandsFor(values) : [];
  const read = commands.find(({ name, kind }) => kind === "read" && name === chosen.replace(/^set-/, "get-"));
  return read?.value && read.name !== chosen ? undefined : read;
}

function useAsValue(form: OpenForm, value: unknown): void {
  const type = typeof value === "string" ? "str" : "json";
  // As a text, a number such as 1.125 would be refused as ambiguous.
  const isPlain = typeof value === "number" && !/\.\d{3}$/.test(String(value));
  form.input("value").typedInput("type", isPlain ? "num" : type);
  form.input("value").typedInput("value", asText(value));
}

async function readCurrent(form: OpenForm): Promise<JQuery[]> {
  const { values, t } = form.context();
  const command = readFor(values)?.name ?? "";
  const request: ReadRequest = {
    device: asText(values.device),
    command,
    value: fixedValue(values, "value"),
    channel: values.channel,
  };
  const { value, unit } = await ask<Reading>(ROUTES.read, request);
  const line = resultLine("check", t("text.answered", { command, value: `${asText(value)} ${unit ?? ""}`.trim() }));
  if (command === readWord(values.command)) return [line];
  const use = button("arrow-up", t("text.use")).addClass("red-ui-button-small");
  return [line.append(use.on("click", () => useAsValue(form, value)))];
}

/** A button that asks the deployed device for the present value of the command form's setting or reading. */
export const CURRENT_VALUE: FormRow = {
  name: "current",
  properties: {},
  shown: ({ values }) => readFor(values) !== undefined,
  markup: () => ASKING_MARKUP,
  attach(form, element) {
    const { t } = form.context();
    const read = button("eye", t("text.readCurrent")).on("click", () => void showAnswer(element, t, readCurrent(form)));
    element.find(".lh-line").append(read);
    let asked: unknown;
    return {
      // An answer must not stay beside another device, command or channel, also where it comes late.
      refresh({ values: { device, command, channel } }) {
        if (same(asked, [device, command, channel])) return;
        asked = [device, command, channel];
        const result = element.find(".lh-result");
        result.replaceWith(result.clone().empty());
      },
    };
  },
};
