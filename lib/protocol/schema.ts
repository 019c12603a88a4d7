/** What a command's value looks like, as plain JSON: the editor builds forms from it, and the docs their reference. */
export type Schema =
  | { type: "number"; min: number; max: number; step?: number; unit?: string; words?: readonly string[] }
  | { type: "boolean" }
  | { type: "choice"; options: readonly string[] }
  | { type: "text" }
  | { type: "record"; fields: Record<string, Schema>; optional?: readonly string[] }
  | { type: "list"; item: Schema; maxItems: number };
