import type { Field } from "../protocol/fields";
import { toHex } from "../protocol/hex";
import { read, setting, type Command, type RtuForm, type SettingSpec } from "./command";

/** A standard Modbus read of holding registers. */
export function readForm(register: number, count = 1): RtuForm {
  return { request: `03${toHex(register, 4)}${toHex(count, 4)}`, reply: `03${toHex(2 * count, 2)}` };
}

/** Always function 16: function 06 on register 1 would change the address of a PID board taken for a meter. */
export function writeForm(register: number): RtuForm {
  const head = `10${toHex(register, 4)}0001`;
  return { request: `${head}02`, reply: head };
}

/** The row of a holding register that can only be read. */
export function readOnly<Value>(
  register: number,
  summary: string,
  result: Field<Value>,
): ReturnType<typeof read<Value>> {
  return read({ summary, rtu: readForm(register), result });
}

/** The rows `get-NAME` and `set-NAME` of a holding register. */
export function readWrite<Value>(
  register: number,
  summary: string,
  value: Field<Value>,
  options: Pick<SettingSpec<Value>, "initial" | "backup"> = {},
): ReturnType<typeof setting<Value>> {
  return setting({ summary, rtu: [writeForm(register), readForm(register)], value, ...options });
}

/** The register that a row reads, where it is a standard Modbus read of one. */
export function registerOf({ rtu }: Command): number | undefined {
  const register = parseInt(rtu?.request.slice(2, 6) ?? "", 16);
  const { request, reply } = readForm(register);
  return rtu?.request === request && rtu.reply === reply ? register : undefined;
}
