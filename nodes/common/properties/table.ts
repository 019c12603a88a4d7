import type { Capability } from "../../../lib/devices/base/model";
import type { Range } from "../../../lib/input/quantity";
import type { Schema } from "../../../lib/protocol/schema";

interface Common {
  /** An empty value is `CONFIG`. */
  required?: true;
  /** Read and checked only when the runtime asks for it, since it applies to some links or devices alone. */
  lazy?: true;
}

/** `default` is what a missing or empty value means. `preset` is what a new node starts with, where that differs. */
interface Defaults<Value> {
  default?: Value;
  preset?: Value;
}

export interface NumberProperty extends Common, Defaults<number>, Range {
  type: "number" | "whole";
}

export interface FlagProperty extends Common, Defaults<boolean> {
  type: "flag";
  default: boolean;
}

export interface ChoiceProperty extends Common, Defaults<string> {
  type: "choice";
  options: readonly string[];
}

export interface TextProperty extends Common, Defaults<string> {
  type: "text";
}

export const INPUT_TYPES = ["msg", "num", "str", "json", "flow", "global", "env", "jsonata", "bool"] as const;
export type InputType = (typeof INPUT_TYPES)[number];

/** A value with a twin `<name>Type` that says where it comes from. Missing, it is `msg.payload`. */
export interface TypedProperty extends Common {
  type: "typed";
  /** A new node starts with an empty value of this type. */
  preset?: InputType;
}

/** The id of a config node. */
export interface ReferenceProperty extends Common {
  type: "reference";
  to: "lh-device" | "lh-liquid" | "lh-serial-bus" | "lh-can-bus";
  /** What a device must be able to do; by default any device will serve. */
  needs?: Capability;
  /** A new node starts with the only config node that suits, if there is just one. */
  preset?: "only-suitable";
}

/** Rows that the form edits as a table. Missing, there are none. */
export interface ListProperty extends Common {
  type: "list";
  item: Schema;
  maxItems: number;
}

export type Property =
  NumberProperty | FlagProperty | ChoiceProperty | TextProperty | TypedProperty | ReferenceProperty | ListProperty;

/** A node's saved properties, described once for the runtime, the form and the reference in docs/nodes.md. */
export type PropertyTable = Readonly<Record<string, Property>>;

/** A typed input as it is saved, before a message gives it a value. */
export interface TypedSource {
  name: string;
  type: InputType;
  /** The number or text itself, or the property, variable or expression that gives it. */
  source: unknown;
}

interface ValueByType<Option> {
  number: number;
  whole: number;
  flag: boolean;
  choice: Option;
  text: string;
  typed: TypedSource;
  reference: string;
  list: unknown[];
}

type AlwaysHasValue = { default: unknown } | { required: true } | { type: "typed" | "list" };

export type ValueOf<Entry extends Property> =
  | ValueByType<Entry extends { options: readonly (infer Option)[] } ? Option : never>[Entry["type"]]
  | (Entry extends AlwaysHasValue ? never : undefined);

export type ValuesOf<Table extends PropertyTable> = { readonly [Name in keyof Table]: ValueOf<Table[Name]> };

/** Checks a table and keeps its literal types, from which the types of the values follow. */
export function table<const Table extends PropertyTable>(properties: Table): Table {
  return properties;
}
