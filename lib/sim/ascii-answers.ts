import type { AsciiFrame } from "../protocol/ascii";
import { toHex } from "../protocol/hex";
import { requestValue } from "./request-value";
import type { SimulatedUnit } from "../devices/base/simulated/unit";

/** A simulated device's reply to an ASCII request, if it gives one. */
export function answerAscii(unit: SimulatedUnit, { address, body }: AsciiFrame): AsciiFrame | undefined {
  if (address !== unit.address && !(address === 0 && body === "$")) return undefined;
  for (const command of Object.values(unit.model.commands)) {
    const form = command.ascii;
    if (!form || !body.startsWith(form.code)) continue;
    const request = requestValue(command, body.slice(form.code.length), "ascii", form.data);
    if (!request) continue;
    const from = form.repliesFromValue ? (request.value as number) : unit.address;
    const reply = unit.answer({ command, value: request.value, channel: 1, wire: "ascii" });
    if (!reply) return undefined;
    const code = form.replyCodes?.[0] ?? form.code;
    // The probe board's `i` repeats its new address.
    const data = command.result?.write(reply.result, "ascii") ?? (code === form.code ? "" : toHex(from, 2));
    return { wire: "ascii", address: from, body: code + data };
  }
  return undefined;
}
