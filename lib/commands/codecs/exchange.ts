import type { Exchange } from "../../bus/exchange";
import { LhError } from "../../errors";
import type { Wire } from "../../protocol/frame";
import type { Command } from "../command";
import { texts } from "../texts";
import { asciiFraming } from "./ascii";
import { canFraming } from "./can";
import type { CommandRequest, Framing } from "./codec";
import { rtuFraming } from "./rtu";

/** What the codecs need to know of the model that a request goes to. */
interface AddressedModel {
  readonly ping: Command<void>;
  readonly canType?: number;
}

/** The error for a command that the device has only on its other port. */
export function notOnWire({ name }: Command, wire: Wire): LhError {
  const [here, there] = wire === "can" ? ["CAN", "RS-485"] : ["RS-485", "CAN"];
  return new LhError("UNSUPPORTED", texts.notOnWire({ name, here, there }));
}

function framingOf(model: AddressedModel, wire: Wire, request: CommandRequest): Framing {
  const { ascii, can, rtu } = request.command;
  if (wire === "ascii" && ascii) return asciiFraming(request, ascii);
  if (wire === "rtu" && rtu) return rtuFraming(request, rtu);
  if (wire === "can" && can && model.canType !== undefined) return canFraming(request, can, model.canType);
  throw notOnWire(request.command, wire);
}

/** Turns a command's row and a checked value into frames, and into the means to read their reply. */
export function exchangeFor<Value, Result>(
  model: AddressedModel,
  wire: Wire,
  request: CommandRequest<Value, Result>,
): Exchange<Result> {
  const { command, value } = request;
  const framing = framingOf(model, wire, request);
  const answersWithCopy = command.kind !== "read" && typeof framing.match(framing.frames[0]) === "object";
  return {
    ...(framing as Framing & Pick<Exchange<Result>, "decode">),
    command: command.name,
    value,
    kind: command.kind,
    repeatable: command.repeatable,
    echoCheck: answersWithCopy
      ? exchangeFor(model, wire, { ...request, command: model.ping, value: undefined })
      : undefined,
  };
}
