import type { Node, NodeAPI } from "node-red";
import { hasCode, LhError } from "../../lib/errors";
import { isBlank, readBoolean, readInRange, readText, readWhole, show, type Range } from "../../lib/input/quantity";

/** Timeouts and holds, up to a week. */
export const DURATION: Range = { min: 0.001, max: 604_800, unit: "s" };

/** What the editor saves in a list of config nodes where none is chosen. */
const NONE_CHOSEN = "_ADD_";

/** A node's saved properties. One that is missing or empty takes its default, and a bad one is `CONFIG`. */
export class Properties {
  constructor(
    readonly RED: NodeAPI,
    readonly saved: Record<string, unknown>,
    readonly node: Node,
  ) {}

  text(name: string): string | undefined {
    return this.read(name, (value) => (typeof value === "number" ? String(value) : readText(value)));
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
    return this.read(name, (value, what) => readInRange(value, what, range));
  }

  whole(name: string, range: Range): number | undefined {
    return this.read(name, (value, what) => readWhole(value, what, range));
  }

  flag(name: string): boolean {
    return this.read(name, readBoolean) ?? false;
  }

  /** The config node that a property names. */
  reference<Target extends Node>(name: string, type: string): Target | undefined {
    const id = this.text(name);
    if (id === undefined || id === NONE_CHOSEN) return undefined;
    const target = this.RED.nodes.getNode(id) as Node | null;
    if (target?.type === type) return target as Target;
    throw new LhError("CONFIG", `the ${type} node chosen as ${name} is missing or disabled. Choose another.`);
  }

  private read<Value>(name: string, parse: (value: unknown, what: string) => Value): Value | undefined {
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

/** Node-RED leaves `${NAME}` as it is when the variable is not set. */
export function assertSubstituted(value: unknown, name: string): void {
  if (typeof value !== "string" || !/^\$\{[^}]*\}$/.test(value)) return;
  throw new LhError("CONFIG", `the property ${name} is ${show(value)}, but that environment variable is not set.`);
}
