import type { NodeAPI } from "node-red";
import { LhError } from "../../../lib/errors";
import type { Message } from "./message";
import { texts } from "./texts";

/** Checks the `output` property of a read node. Undefined stands for the payload. */
export function checkOutput(RED: NodeAPI, property: string | undefined): string | undefined {
  const output = property?.replace(/^msg\./, "");
  if (output === undefined || output === "payload") return undefined;
  try {
    const [first] = RED.util.normalisePropertyExpression(output);
    if (first !== "lh" && first !== "_msgid") return output;
  } catch {
    // Refused below.
  }
  throw new LhError("CONFIG", texts.badOutput({ output }));
}

export function setOutput(RED: NodeAPI, msg: Message, property: string, value: unknown): void {
  try {
    if (RED.util.setMessageProperty(msg, property, value, true)) return;
  } catch {
    // Refused below.
  }
  throw new LhError("INVALID_INPUT", texts.cannotSetOutput({ property }));
}
