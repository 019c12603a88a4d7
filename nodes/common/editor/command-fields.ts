import { CHANNELS } from "../../../lib/operations/backup";
import { isBlank, readWord } from "../../../lib/input/quantity";
import type { Schema } from "../../../lib/protocol/schema";
import type { CommandInfo } from "../admin/api";
import chinese from "../locales/commands.zh-CN.json";
import { commandsFor, deviceModel, knownModels } from "./devices";
import { lookup, number } from "./fields";
import type { Context, Field, Values } from "./spec";
import { same } from "./values";
import type { Choice } from "./widgets";

/** Not a row of any table: `lh-command` answers it itself. */
const LIST_COMMANDS = "list-commands";

const KINDS: CommandInfo["kind"][] = ["read", "write", "stroke"];

type Row = ReturnType<typeof commandsFor>[number];

function rowsFor(values: Values): Row[] {
  const rows = commandsFor(values);
  const own = { name: LIST_COMMANDS, summary: "", kind: "read", takesChannel: false, value: undefined } as const;
  return rows[0] ? [...rows, { ...rows[0], ...own }] : [];
}

/** The chosen command's row, or one for each model that has it where the device comes with the message. */
function rowsOf(values: Values): Row[] {
  return rowsFor(values).filter(({ name }) => name === readWord(values.command));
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
function summaryOf({ name, summary, deviceKind }: Row): string {
  const translations: Record<string, string> = RED.i18n.lang() === "zh-CN" ? chinese[deviceKind] : {};
  return translations[name.replace(/^[gs]et-/, "")] ?? summary.replaceAll("`", "");
}

interface CommandOptions {
  offered: (row: CommandInfo) => boolean;
  /** Whether an empty field means `msg.command`. */
  optional: boolean;
}

export function command({ offered, optional }: CommandOptions): Field {
  const list = ({ values, t }: Context): Choice[] => {
    const rows = rowsFor(values).filter(offered);
    const groups = KINDS.flatMap((kind) => {
      const names = new Set(rows.filter((row) => row.kind === kind).map(({ name }) => name));
      return [...names].sort().map((name) => ({ value: name, label: name, group: t(`group.${kind}`) }));
    });
    return [{ value: "", label: t(optional ? "text.commandFromMessage" : "text.choose") }, ...groups];
  };
  return lookup("command", "terminal", list, {
    hint({ values, t }) {
      if (readWord(values.command) === LIST_COMMANDS) return t("hint.listCommands");
      const summaries = new Set(rowsOf(values).map(summaryOf));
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
    ...CHANNELS,
    step: 1,
    placeholder: "text.channelFromMessage",
    shown: (context) => !isBlank(context.values.channel) || applies(context),
  });
}

export const COMMAND_CHANNEL = channel((context) => hasChannels(context) && mayBe((row) => row.takesChannel)(context));

export function hasChannels({ values }: Context): boolean {
  return deviceModel(values)?.commands.some(({ takesChannel }) => takesChannel) ?? true;
}
