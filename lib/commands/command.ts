import type { Field } from "../protocol/fields";
import type { Schema } from "../protocol/schema";

interface WriteForm {
  /** Fixed data, sent in place of a value. */
  data?: string;
  /** What a write's reply may hold. By default it is empty. */
  ack?: RegExp;
}

/** How a command is written on RS-485 in ASCII. */
export interface AsciiForm extends WriteForm {
  code: string;
  /** Where the reply does not repeat the code; the first is the documented one. */
  replyCodes?: readonly string[];
  /** The reply comes from the address that is the command's value. */
  repliesFromValue?: true;
}

/** How a command is written on CAN. */
export interface CanForm extends WriteForm {
  fn: number;
  /** The manual prints the reply with the direction bit clear. */
  looseDirection?: true;
  /** The manual prints the reply with this device type. */
  otherType?: number;
  /** Bytes that each frame of a long value repeats. */
  headerBytes?: number;
}

/** How a command is written on RS-485 in RTU. */
export interface RtuForm {
  /** Hex from the function on, with `cc` for the channel. The value follows. */
  request: string;
  /** Hex before the result, or `copy` where the request comes back. */
  reply: string;
  /** Meaningless bytes that may follow the result. */
  padding?: number;
}

/** One row of a device's table. Encoding, validation, forms, backups, the simulator and the docs all read it. */
export interface Command<Value = unknown, Result = unknown> {
  readonly name: string;
  readonly summary: string;
  readonly kind: "read" | "write" | "stroke";
  readonly repeatable: boolean;
  readonly value?: Field<Value>;
  readonly result?: Field<Result>;
  readonly ascii?: AsciiForm;
  readonly can?: CanForm;
  readonly rtu?: RtuForm;
  /** On a setting's rows: what the simulator starts with, and whether backups hold it. */
  readonly setting?: { initial?: unknown; backup: boolean };
}

export type CommandTable = Readonly<Record<string, Command>>;

type Ascii = string | AsciiForm;
type Can = number | CanForm;

interface Forms {
  ascii?: Ascii;
  can?: Can;
  rtu?: RtuForm;
}

export interface SettingSpec<Value> {
  summary: string;
  value: Field<Value>;
  /** Each as `[write, read]`. */
  ascii?: readonly [Ascii, Ascii];
  can?: readonly [Can, Can];
  rtu?: readonly [RtuForm, RtuForm];
  initial?: Value;
  /** False for what a run changes, or what makes a device act: a restore must not write it. */
  backup?: false;
}

type Row<Value, Result> = Omit<Command<Value, Result>, "name">;
interface SettingRows<Value> {
  set: Row<Value, void>;
  get: Row<void, Value>;
}

/** Spells out the forms that a row gives as a bare code. */
function forms<Spec extends Forms>({
  ascii,
  can,
  rtu,
  ...rest
}: Spec): Omit<Spec, keyof Forms> & Pick<Command, keyof Forms> {
  return {
    ...rest,
    ascii: typeof ascii === "string" ? { code: ascii } : ascii,
    can: typeof can === "number" ? { fn: can } : can,
    rtu,
  };
}

/** The row of a command that changes nothing. */
export function read<Result, Value = void>(
  spec: Forms & { summary: string; result: Field<Result>; value?: Field<Value> },
): Row<Value, Result> {
  return { ...forms(spec), kind: "read", repeatable: true };
}

/** The row of a command that changes the device, but moves no liquid. */
export function write<Value = void>(
  spec: Forms & { summary: string; value?: Field<Value>; repeatable?: false },
): Row<Value, void> {
  return { repeatable: true, ...forms(spec), kind: "write" };
}

/** The row of a command that moves the plunger. It is never sent twice. */
export function stroke<Value = void, Result = void>(
  spec: Forms & { summary: string; value?: Field<Value>; result?: Field<Result> },
): Row<Value, Result> {
  return { ...forms(spec), kind: "stroke", repeatable: false };
}

/** Gives the commands `set-NAME` and `get-NAME`. */
export function setting<Value>({
  summary,
  value,
  ascii,
  can,
  rtu,
  initial,
  backup,
}: SettingSpec<Value>): SettingRows<Value> {
  const side = (index: 0 | 1): Forms => ({ ascii: ascii?.[index], can: can?.[index], rtu: rtu?.[index] });
  const stored = { setting: { initial, backup: backup ?? true } };
  return {
    set: { ...write({ summary, value, ...side(0) }), ...stored },
    get: { ...read({ summary, result: value, ...side(1) }), ...stored },
  };
}

type Named<Entry> = Entry extends Row<infer Value, infer Result> ? Command<Value, Result> : never;

type Table<Rows> = {
  [Name in keyof Rows as Rows[Name] extends SettingRows<unknown> ? never : Name]: Named<Rows[Name]>;
} & {
  [Name in keyof Rows & string as Rows[Name] extends SettingRows<unknown> ? `set-${Name}` : never]: Rows[Name] extends {
    set: infer Set;
  }
    ? Named<Set>
    : never;
} & {
  [Name in keyof Rows & string as Rows[Name] extends SettingRows<unknown> ? `get-${Name}` : never]: Rows[Name] extends {
    get: infer Get;
  }
    ? Named<Get>
    : never;
};

/** Makes a command table from rows: it names each, and splits a setting into its two commands. */
export function table<Rows extends Record<string, Row<unknown, unknown> | SettingRows<unknown>>>(
  rows: Rows,
): Table<Rows> {
  const commands = Object.entries(rows).flatMap(([name, row]): Command[] =>
    "set" in row
      ? [
          { ...row.set, name: `set-${name}` },
          { ...row.get, name: `get-${name}` },
        ]
      : [{ ...row, name }],
  );
  return Object.fromEntries(commands.map((command) => [command.name, command])) as Table<Rows>;
}

export function takesChannel({ rtu }: Command): boolean {
  return rtu?.request.includes("cc") ?? false;
}

/** The schema of what a read gives. */
export function resultSchema({ name, result }: Command): Schema {
  if (!result) throw new TypeError(`${name} gives no result.`);
  return result.schema;
}
