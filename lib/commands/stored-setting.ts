import type { Schema } from "../protocol/schema";
import type { Command, CommandTable } from "./command";

/** One entry of a backup, and the commands that read and write it. */
export interface StoredSetting {
  name: string;
  schema: Schema;
  get: Command;
  set: Command;
  /** The value that `get` takes. */
  key?: unknown;
  /** Where the commands' values hold more than the setting. */
  fromResult?(result: unknown): unknown;
  toValue?(setting: unknown): unknown;
  needsRestart?: boolean;
}

/** The settings of a command table that a backup holds. */
export function settingsOf(commands: CommandTable): StoredSetting[] {
  return Object.values(commands).flatMap((set) => {
    const name = set.name.slice("set-".length);
    const get = commands[`get-${name}`];
    return set.setting?.backup && set.value && get ? [{ name, schema: set.value.schema, get, set }] : [];
  });
}

/** Whether the table has `set-NAME`, but marks it `backup: false` or cannot read it back. */
export function isNeverRestored(commands: CommandTable, name: string): boolean {
  const set = commands[`set-${name}`];
  return set !== undefined && (set.setting ? !set.setting.backup : !commands[`get-${name}`]);
}
