import type { ReplyPart } from "../../bus/exchange";
import { DISCOVERY_REQUEST, packCanId, readDiscoveryReply, unpackCanId, type CanFrame } from "../../protocol/can";
import { CanParts } from "../../protocol/can-parts";
import type { Field } from "../../protocol/fields";
import type { Frame } from "../../protocol/frame";
import { bytesToHex } from "../../protocol/hex";
import type { CanForm } from "../command";
import { replyPrefix, requestData, wholeReply, type CommandRequest, type Framing } from "./codec";

export const DISCOVERY_FN = 0;

/** How a field's data is split over CAN frames. */
export function partsOf(field: Field<unknown> | undefined, form: CanForm): CanParts {
  return new CanParts(field?.digits("can") ?? 0, form.headerBytes);
}

/** Builds a CAN request's frames, and the means to know and read its reply. */
export function canFraming(request: CommandRequest, form: CanForm, type: number): Framing {
  const { command, address } = request;
  const id = packCanId({ type, fn: form.fn, fromDevice: false, address });
  const frames = partsOf(command.value, form)
    .split(requestData(request, "can", form.data))
    .map((data): CanFrame => (form.fn === DISCOVERY_FN ? DISCOVERY_REQUEST : { id, data: Buffer.from(data, "hex") }));
  const parts = partsOf(command.result, form);
  const prefix = replyPrefix(request, "can");

  function readPart(data: string): ReplyPart | "unreadable" {
    if (parts.count === 1) return wholeReply(command, data, "can", form.ack);
    const index = data.startsWith(prefix) ? parts.indexOf(data) : undefined;
    return index === undefined ? "unreadable" : { index, data };
  }

  return {
    frames: frames.map((frame) => ({ wire: "can", ...frame })) as [Frame, ...Frame[]],
    replyKey: `can ${id}`,
    replyAddress: address,
    replyParts: parts.count,
    replyBytes: 0,
    match(frame) {
      if (frame.wire !== "can") return undefined;
      if (form.fn === DISCOVERY_FN) {
        const found = readDiscoveryReply(frame);
        return found?.address === address && found.type === type ? readPart(bytesToHex(frame.data)) : undefined;
      }
      const from = unpackCanId(frame.id);
      if (from?.fn !== form.fn || from.address !== address) return undefined;
      if (from.type !== type && from.type !== form.otherType) return undefined;
      const part = readPart(bytesToHex(frame.data));
      if (from.fromDevice) return part;
      // With the direction bit clear, only the length tells a reply from an echo or another host's request.
      return form.looseDirection && part !== "unreadable" ? part : undefined;
    },
    decode: (received) => command.result?.read(parts.join(received), "can"),
  };
}
