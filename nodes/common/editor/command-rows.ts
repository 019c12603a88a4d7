import { isBlank, readWord } from "../../../lib/input/quantity";
import type { Schema } from "../../../lib/protocol/schema";
import type { CommandInfo } from "../admin/api";
import { commandsFor, deviceModel, knownModels } from "./devices";
import type { Context, RowOptions, Values } from "./spec";
import { same } from "./values";
import type { Choice } from "./widgets";

/** Not a row of any table: `lh-command` answers it itself. */
const LIST_COMMANDS = "list-commands";

const KINDS: CommandInfo["kind"][] = ["read", "write", "stroke"];

function rowsFor(values: Values): CommandInfo[] {
  const rows = commandsFor(values);
  const own = { name: LIST_COMMANDS, summary: "", kind: "read", takesChannel: false, value: undefined } as const;
  return rows[0] ? [...rows, { ...rows[0], ...own }] : [];
}

/** The chosen command's row, or one for each model that has it where the device comes with the message. */
function commandRowsOf(values: Values): CommandInfo[] {
  return rowsFor(values).filter(({ name }) => name === readWord(values.command));
}

/** True also while the command is not known. */
export function mayBe(test: (row: CommandInfo) => boolean): (context: Context) => boolean {
  return ({ values }) => commandRowsOf(values).length === 0 || commandRowsOf(values).some(test);
}

/** The schema that holds whichever of the rows applies. */
export function valueSchema({ values }: Context): Schema | undefined {
  const schemas = commandRowsOf(values).map(({ value }) => value);
  const [first] = schemas;
  if (schemas.every((schema) => same(schema, first))) return first;
  const numbers = schemas.filter((schema) => schema?.type === "number");
  if (first?.type !== "number" || numbers.length < schemas.length) return undefined;
  if (numbers.some(({ unit }) => unit !== first.unit)) return undefined;
  return { ...first, min: Math.min(...numbers.map(({ min }) => min)), max: Math.max(...numbers.map(({ max }) => max)) };
}

interface CommandOptions {
  offered: (row: CommandInfo) => boolean;
  /** Whether an empty field means `msg.command`. */
  optional: boolean;
}

/** The list of the commands that the node's device has. */
export function commandList({ offered, optional }: CommandOptions): RowOptions {
  const list = ({ values, t }: Context): Choice[] => {
    const rows = rowsFor(values).filter(offered);
    const groups = KINDS.flatMap((kind) => {
      const names = new Set(rows.filter((row) => row.kind === kind).map(({ name }) => name));
      return [...names].sort().map((name) => ({ value: name, label: name, group: t(`group.${kind}`) }));
    });
    return [{ value: "", label: t(optional ? "text.commandFromMessage" : "text.choose") }, ...groups];
  };
  return {
    icon: "terminal",
    choices: list,
    hint({ values, t }) {
      if (readWord(values.command) === LIST_COMMANDS) return t("hint.listCommands");
      const summaries = new Set(commandRowsOf(values).map(({ summary }) => summary.replaceAll("`", "")));
      return summaries.size === 1 ? [...summaries][0] : undefined;
    },
    problem({ values, t }) {
      if (isBlank(values.command)) return undefined;
      return knownModels().length === 0 || commandRowsOf(values).some(offered) ? undefined : t("problem.noSuchCommand");
    },
  };
}

/** The channel is shown where the chosen command may take one, and while it holds a value. */
export const COMMAND_CHANNEL: RowOptions = {
  shown: (context) =>
    !isBlank(context.values.channel) || (hasChannels(context) && mayBe((row) => row.takesChannel)(context)),
};

export function hasChannels({ values }: Context): boolean {
  return deviceModel(values)?.commands.some(({ takesChannel }) => takesChannel) ?? true;
}
