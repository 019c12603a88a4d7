import type { Exchange } from "../../bus/exchange";
import { LhError } from "../../errors";
import type { Wire } from "../../protocol/frame";
import type { Command } from "../command";
import { asciiFraming } from "./ascii";
import { canFraming } from "./can";
import type { CommandCall, Framing } from "./codec";
import { rtuFraming } from "./rtu";

/** What the codecs need to know of the model that a request goes to. */
interface Addressee {
  readonly ping: Command<void>;
  readonly canType?: number;
}

export function notOnWire({ name }: Command, wire: Wire): LhError {
  const [here, there] = wire === "can" ? ["CAN", "RS-485"] : ["RS-485", "CAN"];
  return new LhError("UNSUPPORTED", `${name} does not exist on ${here}. Connect the device by ${there} to use it.`);
}

function framingOf(model: Addressee, wire: Wire, call: CommandCall): Framing {
  const { ascii, can, rtu } = call.command;
  if (wire === "ascii" && ascii) return asciiFraming(call, ascii);
  if (wire === "rtu" && rtu) return rtuFraming(call, rtu);
  if (wire === "can" && can && model.canType !== undefined) return canFraming(call, can, model.canType);
  throw notOnWire(call.command, wire);
}

/** Turns a command's row and a checked value into frames, and into the means to read their reply. */
export function exchangeFor<Value, Result>(
  model: Addressee,
  wire: Wire,
  call: CommandCall<Value, Result>,
): Exchange<Result> {
  const { command, value } = call;
  const framing = framingOf(model, wire, call);
  const answersWithCopy = command.kind !== "read" && typeof framing.match(framing.frames[0]) === "object";
  return {
    ...(framing as Framing & Pick<Exchange<Result>, "decode">),
    command: command.name,
    value,
    kind: command.kind,
    repeatable: command.repeatable,
    echoCheck: answersWithCopy
      ? exchangeFor(model, wire, { ...call, command: model.ping, value: undefined })
      : undefined,
  };
}
