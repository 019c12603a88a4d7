import { LhError } from "../errors";
import type { Wire } from "./frame";
import { bytesToHex, isHex, toHex } from "./hex";
import type { NumberSchema, Schema } from "./schema";
import { texts } from "./texts";

/** How a value is written in a frame. On every wire, data is handled as big-endian hex. */
export interface Field<Value> {
  readonly schema: Schema;
  digits(wire: Wire): number;
  /** Only where a device may send another length than `digits`. */
  accepts?(data: string, wire: Wire): boolean;
  write(value: Value, wire: Wire): string;
  read(data: string, wire: Wire): Value;
}

/** Whether the data has the length and digits of this field. */
export function fits(field: Field<unknown>, data: string, wire: Wire): boolean {
  return field.accepts?.(data, wire) ?? (data.length === field.digits(wire) && isHex(data));
}

interface Width {
  bytes: number;
  /** Where RS-485 ASCII does not use two digits a byte. */
  asciiDigits?: number;
}

function digitsOf({ bytes, asciiDigits }: Width): (wire: Wire) => number {
  return (wire) => (wire === "ascii" ? asciiDigits : undefined) ?? bytes * 2;
}

interface NumberOptions extends Partial<Omit<NumberSchema, "type" | "step">> {
  asciiDigits?: number;
  /** Steps on the wire for each unit in a message: 10 for tenths. */
  per?: number;
}

function integer(bytes: number, signed: boolean, options: NumberOptions = {}): Field<number> {
  const { asciiDigits, per = 1, ...limits } = options;
  const digits = digitsOf({ bytes, asciiDigits });
  const span = 256 ** bytes;
  const [lowest, highest] = signed ? [-span / 2, span / 2 - 1] : [0, span - 1];
  return {
    schema: { type: "number", min: lowest / per, max: highest / per, step: 1 / per, ...limits },
    digits,
    write(value, wire) {
      const steps = Math.round(value * per);
      if (!(steps >= lowest && steps <= highest)) {
        throw new LhError("INVALID_INPUT", texts.outOfRange({ value }));
      }
      return toHex(steps < 0 ? steps + span : steps, digits(wire));
    },
    read(data) {
      const steps = parseInt(data, 16);
      return (signed && steps > highest ? steps - span : steps) / per;
    },
  };
}

export const u8 = (options?: NumberOptions): Field<number> => integer(1, false, options);
export const u16 = (options?: NumberOptions): Field<number> => integer(2, false, options);
export const s16 = (options?: NumberOptions): Field<number> => integer(2, true, options);
export const u32 = (options?: NumberOptions): Field<number> => integer(4, false, options);
export const s32 = (options?: NumberOptions): Field<number> => integer(4, true, options);

/** The shortest decimal that is the same 32-bit float: 37.2, not 37.20000076. */
export function shortestFloat(value: number): number {
  const float = Math.fround(value);
  for (let precision = 1; precision < 9; precision++) {
    const shorter = Number(float.toPrecision(precision));
    if (Math.fround(shorter) === float) return shorter;
  }
  return float;
}

export function float32(limits: Omit<NumberSchema, "type">): Field<number> {
  return {
    schema: { type: "number", ...limits },
    digits: () => 8,
    write(value) {
      const bytes = Buffer.alloc(4);
      bytes.writeFloatBE(value);
      return bytesToHex(bytes);
    },
    read(data) {
      const value = Buffer.from(data, "hex").readFloatBE();
      if (!Number.isFinite(value)) throw unknownValue(data);
      return shortestFloat(value);
    },
  };
}

/** The error for a code in a reply that the manual does not list. */
export function unknownValue(data: string): LhError {
  return new LhError("DEVICE_ERROR", texts.unknownState({ hex: data, decimal: parseInt(data, 16) }));
}

function coded<Value>(schema: Schema, width: Width, meanings: [number, Value][]): Field<Value> {
  const digits = digitsOf(width);
  const byCode = new Map(meanings);
  return {
    schema,
    digits,
    write(value, wire) {
      const code = meanings.find(([, meaning]) => meaning === value)?.[0];
      if (code === undefined) throw new LhError("INVALID_INPUT", texts.noCode({ value: String(value) }));
      return toHex(code, digits(wire));
    },
    read(data) {
      const value = byCode.get(parseInt(data, 16));
      if (value === undefined) throw unknownValue(data);
      return value;
    },
  };
}

/** A boolean, sent as 0 or 1. */
export function flag(width: Width): Field<boolean> {
  return coded({ type: "boolean" }, width, [
    [0, false],
    [1, true],
  ]);
}

/** One of several names, sent as its code. */
export function choice<const Name extends string>(width: Width, names: Record<number, Name>): Field<Name> {
  const meanings = Object.entries(names).map(([code, name]): [number, Name] => [Number(code), name]);
  return coded({ type: "choice", options: [...new Set(Object.values(names))] }, width, meanings);
}

/** Plain characters on RS-485, and their bytes on CAN. */
export const text: Field<string> = {
  schema: { type: "text" },
  digits: (wire) => (wire === "can" ? 16 : 17),
  accepts: (data) => data.length > 0,
  write: (value, wire) => (wire === "can" ? bytesToHex(Buffer.from(value, "latin1").subarray(0, 8)) : value),
  read: (data, wire) => (wire === "can" ? Buffer.from(data, "hex").toString("latin1").replace(/\0+$/, "") : data),
};

/** A field that also accepts a second width, for where the manual leaves it open. */
export function alsoReading<Value>(otherWidths: Partial<Record<Wire, number>>, field: Field<Value>): Field<Value> {
  return {
    ...field,
    accepts: (data, wire) => fits(field, data, wire) || (data.length === otherWidths[wire] && isHex(data)),
  };
}
