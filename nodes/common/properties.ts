import type { Node, NodeAPI } from "node-red";
import { hasCode, LhError } from "../../lib/errors";
import { isBlank, readBoolean, readInRange, readText, readWhole, show, type Range } from "../../lib/input/quantity";
import { assertSubstituted, NONE_CHOSEN, readProperties } from "./properties/read";
import type { PropertyTable, ValuesOf } from "./properties/table";

export { assertSubstituted };
export { DURATION } from "./properties/shared";

/** A node's saved properties. One that is missing or empty takes its default, and a bad one is `CONFIG`. */
export class Properties {
  constructor(
    readonly RED: NodeAPI,
    readonly saved: Record<string, unknown>,
    readonly node: Node,
  ) {}

  /** The values of a table's properties. A reference gives the config node's id, to be looked up at each use. */
  read<const Table extends PropertyTable>(table: Table): ValuesOf<Table> {
    return readProperties(table, this.saved);
  }

  text(name: string): string | undefined {
    return this.parse(name, (value) => (typeof value === "number" ? String(value) : readText(value)));
  }

  requiredText(name: string): string {
    const text = this.text(name);
    if (text === undefined) throw new LhError("CONFIG", `the property ${name} is empty. Fill it in.`);
    return text;
  }

  /** The first option is the default. */
  option<const Option extends string>(name: string, options: readonly [Option, ...Option[]]): Option {
    return this.optionalChoice(name, options) ?? options[0];
  }

  optionalChoice<const Option extends string>(name: string, options: readonly Option[]): Option | undefined {
    const text = this.text(name);
    const option = options.find((candidate) => candidate.toLowerCase() === text?.toLowerCase());
    if (text === undefined || option !== undefined) return option;
    throw new LhError("CONFIG", `the property ${name} is ${show(text)}: choose one of ${options.join(", ")}.`);
  }

  number(name: string, range: Range): number | undefined {
    return this.parse(name, (value, what) => readInRange(value, what, range));
  }

  whole(name: string, range: Range): number | undefined {
    return this.parse(name, (value, what) => readWhole(value, what, range));
  }

  flag(name: string): boolean {
    return this.parse(name, readBoolean) ?? false;
  }

  /** The config node that a property names. */
  reference<Target extends Node>(name: string, type: string): Target | undefined {
    const id = this.text(name);
    if (id === undefined || id === NONE_CHOSEN) return undefined;
    const target = this.RED.nodes.getNode(id) as Node | null;
    if (target?.type === type) return target as Target;
    throw new LhError("CONFIG", `the ${type} node chosen as ${name} is missing or disabled. Choose another.`);
  }

  private parse<Value>(name: string, parse: (value: unknown, what: string) => Value): Value | undefined {
    const value = this.saved[name];
    if (isBlank(value)) return undefined;
    assertSubstituted(value, name);
    try {
      return parse(value, `the property ${name}`);
    } catch (error) {
      throw hasCode(error, "INVALID_INPUT") ? new LhError("CONFIG", error.message) : error;
    }
  }
}
