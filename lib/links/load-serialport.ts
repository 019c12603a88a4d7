import { createRequire } from "node:module";
import type { SerialPort } from "serialport";
import { firstLineOf, LinkFault } from "./link";
import { texts } from "./texts";

/** Loads serialport when it is first needed, so that a binary that does not load fails only the links that use it. */
export function loadSerialport(): typeof SerialPort {
  try {
    return (createRequire(__filename)("serialport") as { SerialPort: typeof SerialPort }).SerialPort;
  } catch (error) {
    throw new LinkFault("install serialport", texts.noSerialport({ cause: firstLineOf(error) }));
  }
}
