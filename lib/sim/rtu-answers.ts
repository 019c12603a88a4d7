import { rtuRequestHead } from "../commands/codecs/rtu";
import { takesChannel } from "../commands/command";
import { readForm } from "../devices/temp-meter/registers";
import { toHex } from "../protocol/hex";
import { EXCEPTION_FLAG, type RtuFrame } from "../protocol/rtu";
import { requestValue } from "./request-value";
import type { SimulatedUnit } from "../devices/base/simulated/unit";

const METER_REGISTERS = 33;
const UNKNOWN_REGISTER = "02";
const LOST = Symbol("lost");

export function answerRtu(unit: SimulatedUnit, { address, body }: RtuFrame): RtuFrame | undefined {
  if (address !== unit.address) return undefined;
  const reply = answerRow(unit, body) ?? (unit.model.kind === "temp-meter" ? answerModbus(unit, body) : undefined);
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

/** The meter also reads runs of registers, and answers what it does not know with an exception. */
function answerModbus(unit: SimulatedUnit, body: string): string | typeof LOST {
  const [fn = 0, first = 0, count = 0] = [body.slice(0, 2), body.slice(2, 6), body.slice(6, 10)].map((hex) =>
    parseInt(hex, 16),
  );
  if (fn !== 0x03 || count < 1 || first + count > METER_REGISTERS)
    return toHex(fn | EXCEPTION_FLAG, 2) + UNKNOWN_REGISTER;
  let reply = readForm(first, count).reply;
  for (let register = first; register < first + count; register++) {
    const single = answerRow(unit, readForm(register).request) ?? "0000";
    if (single === LOST) return LOST;
    reply += single.slice(-4);
  }
  return reply;
}
