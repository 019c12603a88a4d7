import { isBlank } from "../../../lib/liquid/quantity";
import type { Schema } from "../../../lib/protocol/schema";
import type { CommandInfo, DeviceKind } from "../api";
import chinese from "../locales/commands.zh-CN.json";
import { commandsFor, deviceModel, knownModels } from "./devices";
import { lookup, number } from "./fields";
import type { Context, Field, Values } from "./spec";
import { same, textOr } from "./values";
import type { Choice } from "./widgets";

const KINDS: CommandInfo["kind"][] = ["read", "write", "stroke"];

/** The chosen command's row, or one for each model that has it where the device comes with the message. */
function rowsOf(values: Values): ReturnType<typeof commandsFor> {
  return commandsFor(values).filter(({ name }) => name === textOr(values.command, ""));
}

/** True also while the command is not known. */
export function mayBe(test: (row: CommandInfo) => boolean): (context: Context) => boolean {
  return ({ values }) => rowsOf(values).length === 0 || rowsOf(values).some(test);
}

/** The schema that holds whichever of the rows applies. */
export function valueSchema({ values }: Context): Schema | undefined {
  const schemas = rowsOf(values).map(({ value }) => value);
  const [first] = schemas;
  if (schemas.every((schema) => same(schema, first))) return first;
  const numbers = schemas.filter((schema) => schema?.type === "number");
  if (first?.type !== "number" || numbers.length < schemas.length) return undefined;
  if (numbers.some(({ unit }) => unit !== first.unit)) return undefined;
  return { ...first, min: Math.min(...numbers.map(({ min }) => min)), max: Math.max(...numbers.map(({ max }) => max)) };
}

/** The tables are English. A command that the Chinese list lacks keeps its English summary. */
function summaryOf({ name, summary }: CommandInfo, kind: DeviceKind): string {
  const translations: Record<string, string> = RED.i18n.lang() === "zh-CN" ? chinese[kind] : {};
  return translations[name.replace(/^[gs]et-/, "")] ?? summary.replaceAll("`", "");
}

interface CommandOptions {
  offered(row: CommandInfo): boolean;
  /** Whether an empty field means `msg.command`. */
  optional: boolean;
}

export function command({ offered, optional }: CommandOptions): Field {
  const list = ({ values, t }: Context): Choice[] => {
    const rows = commandsFor(values).filter(offered);
    const groups = KINDS.flatMap((kind) => {
      const names = new Set(rows.filter((row) => row.kind === kind).map(({ name }) => name));
      return [...names].sort().map((name) => ({ value: name, label: name, group: t(`group.${kind}`) }));
    });
    return [{ value: "", label: t(optional ? "text.commandFromMessage" : "text.choose") }, ...groups];
  };
  return lookup("command", "terminal", list, {
    hint({ values }) {
      const summaries = new Set(rowsOf(values).map((row) => summaryOf(row, row.deviceKind)));
      return summaries.size === 1 ? [...summaries][0] : undefined;
    },
    problem({ values, t }) {
      if (isBlank(values.command)) return optional ? undefined : t("problem.choose");
      return knownModels().length === 0 || rowsOf(values).some(offered) ? undefined : t("problem.noSuchCommand");
    },
  });
}

/** Shown where the device may have channels, and while it holds a value. */
export function channel(applies: (context: Context) => boolean): Field {
  return number("channel", "list-ol", {
    min: 1,
    max: 255,
    step: 1,
    placeholder: "text.channelFromMessage",
    shown: (context) => !isBlank(context.values.channel) || applies(context),
  });
}

export const COMMAND_CHANNEL = channel((context) => hasChannels(context) && mayBe((row) => row.takesChannel)(context));

export function hasChannels({ values }: Context): boolean {
  return deviceModel(values)?.commands.some(({ takesChannel }) => takesChannel) ?? true;
}
