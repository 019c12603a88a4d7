import type { Command } from "../commands/command";
import { fits } from "../protocol/fields";
import type { Wire } from "../protocol/frame";

/** The value in a request's data, or undefined where a device would drop the request. */
export function requestValue({ value }: Command, data: string, wire: Wire, fixed = ""): { value: unknown } | undefined {
  if (!value) return data === fixed ? { value: undefined } : undefined;
  try {
    return fits(value, data, wire) ? { value: value.read(data, wire) } : undefined;
  } catch {
    return undefined;
  }
}
