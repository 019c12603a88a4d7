export interface NumberSchema {
  type: "number";
  min: number;
  max: number;
  /** The resolution on the wire. Without one, any number goes. */
  step?: number;
  unit?: string;
  /** A difference of two temperatures, so °F converts without its offset. */
  difference?: boolean;
  /** Words that may stand in for a number. */
  words?: readonly string[];
}

/** What a command's value looks like, as plain JSON: the editor builds forms from it, and the docs their reference. */
export type Schema =
  | NumberSchema
  | { type: "boolean" }
  | { type: "choice"; options: readonly string[] }
  | { type: "text" }
  | { type: "record"; fields: Record<string, Schema>; optional?: readonly string[] }
  | { type: "list"; item: Schema; maxItems: number };

export function unitOf(schema: Schema | undefined): string | undefined {
  return schema?.type === "number" ? schema.unit : undefined;
}

/** The unit that tells values of different kinds apart: a difference of temperatures is no temperature. */
export function kindOf(schema: Schema | undefined): string | undefined {
  return schema?.type === "number" && schema.difference ? "K" : unitOf(schema);
}
