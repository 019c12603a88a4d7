import { rtuRequestHead } from "../commands/codecs/rtu";
import { takesChannel } from "../commands/command";
import { readForm, registerOf } from "../commands/modbus-rows";
import { toHex } from "../protocol/hex";
import { EXCEPTION_FLAG, type RtuFrame } from "../protocol/rtu";
import { requestValue } from "./request-value";
import type { SimulatedUnit } from "../devices/base/simulated/unit";

const UNKNOWN_REGISTER = "02";
const LOST = Symbol("lost");

/** A simulated device's reply to an RTU request, if it gives one. */
export function answerRtu(unit: SimulatedUnit, { address, body }: RtuFrame): RtuFrame | undefined {
  if (address !== unit.address) return undefined;
  const reply = answerRow(unit, body) ?? answerModbus(unit, body);
  return typeof reply === "string" ? { wire: "rtu", address, body: reply } : undefined;
}

function answerRow(unit: SimulatedUnit, body: string): string | typeof LOST | undefined {
  for (const command of Object.values(unit.model.commands)) {
    const form = command.rtu;
    if (!form) continue;
    const channel = takesChannel(command) ? parseInt(body.slice(2, 4), 16) : 1;
    const head = rtuRequestHead(form, channel);
    const request = channel > 0 && body.startsWith(head) && requestValue(command, body.slice(head.length), "rtu");
    if (!request) continue;
    const reply = unit.answer({ command, value: request.value, channel, wire: "rtu" });
    if (!reply) return LOST;
    if (form.reply === "copy") return body;
    return form.reply + (command.result?.write(reply.result, "rtu") ?? "") + "00".repeat(form.padding ?? 0);
  }
  return undefined;
}

/** A device with standard Modbus registers also reads runs of registers, and answers what it does not know with an exception. */
function answerModbus(unit: SimulatedUnit, body: string): string | typeof LOST | undefined {
  const registers = Object.values(unit.model.commands).flatMap((command) => registerOf(command) ?? []);
  if (registers.length === 0) return undefined;
  const [fn = 0, first = 0, count = 0] = [body.slice(0, 2), body.slice(2, 6), body.slice(6, 10)].map((hex) =>
    parseInt(hex, 16),
  );
  if (fn !== 0x03 || count < 1 || first < Math.min(...registers) || first + count - 1 > Math.max(...registers))
    return toHex(fn | EXCEPTION_FLAG, 2) + UNKNOWN_REGISTER;
  let reply = readForm(first, count).reply;
  for (let register = first; register < first + count; register++) {
    const single = answerRow(unit, readForm(register).request) ?? "0000";
    if (single === LOST) return LOST;
    reply += single.slice(-4);
  }
  return reply;
}
