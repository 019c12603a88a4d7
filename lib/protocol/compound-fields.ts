import { LhError } from "../errors";
import type { Field } from "./fields";
import type { Wire } from "./frame";
import { texts } from "./texts";

type Part<Value> = Field<Value> & { optional?: true };

/** Fields side by side, in the order given. */
export function record<Value extends object>(fields: { [Name in keyof Value]: Part<Value[Name]> }): Field<Value> {
  const parts = Object.entries<Part<unknown>>(fields);
  const optional = parts.filter(([, part]) => part.optional).map(([name]) => name);
  return {
    schema: {
      type: "record",
      fields: Object.fromEntries(parts.map(([name, part]) => [name, part.schema])),
      ...(optional.length > 0 && { optional }),
    },
    digits: (wire) => parts.reduce((sum, [, part]) => sum + part.digits(wire), 0),
    write: (value, wire) => parts.map(([name, part]) => part.write(value[name as keyof Value], wire)).join(""),
    read(data, wire) {
      const value: Record<string, unknown> = {};
      let at = 0;
      for (const [name, part] of parts) {
        const digits = part.digits(wire);
        if (digits > 0) value[name] = part.read(data.slice(at, at + digits), wire);
        at += digits;
      }
      return value as Value;
    },
  };
}

/** A part of a record that only CAN carries. Left out, it is sent as zero. */
export function canOnly<Value>(name: string, field: Field<Value>): Part<Value | undefined> {
  const digits = (wire: Wire): number => (wire === "can" ? field.digits(wire) : 0);
  return {
    ...field,
    optional: true,
    digits,
    write(value, wire) {
      if (!value) return "0".repeat(digits(wire));
      if (wire !== "can") throw new LhError("UNSUPPORTED", texts.canOnly({ name }));
      return field.write(value, wire);
    },
  };
}

/** A fixed number of slots. Unused ones are zero on the wire, and left out of the value. */
export function slots<Item>(count: number, item: Field<Item>, isUsed: (item: Item) => boolean): Field<Item[]> {
  const digits = (wire: Wire): number => count * item.digits(wire);
  return {
    schema: { type: "list", item: item.schema, maxItems: count },
    digits,
    write: (items, wire) =>
      items
        .map((value) => item.write(value, wire))
        .join("")
        .padEnd(digits(wire), "0"),
    read(data, wire) {
      const width = item.digits(wire);
      const all = Array.from({ length: count }, (_, slot) =>
        item.read(data.slice(slot * width, (slot + 1) * width), wire),
      );
      return all.filter(isUsed);
    },
  };
}
