import { createServer, type Server, type Socket } from "node:net";
import type { AdapterFormat } from "../lib/protocol/adapters/format";
import { gatewayFormat } from "../lib/protocol/adapters/gateway";
import { slcanFormat } from "../lib/protocol/adapters/slcan";
import { usbCanAFormat } from "../lib/protocol/adapters/usb-can-a";
import type { CanFrame } from "../lib/protocol/can";
import { CanResponder } from "../lib/sim/can-responder";
import type { Move } from "../lib/devices/pump/simulated/move";
import { SerialResponder } from "../lib/sim/serial-responder";
import type { Simulator } from "../lib/sim/simulator";

const CAN_FORMATS = { "can-gateway": gatewayFormat, slcan: slcanFormat, "usb-can-a": usbCanAFormat };

export type ServedWire = "rs485" | keyof typeof CAN_FORMATS;
export const SERVED_WIRES = ["rs485", ...Object.keys(CAN_FORMATS)] as ServedWire[];

/**
 * A server, not yet listening, on which each connection is a wire to the same simulated devices.
 * On RS-485, they hear nothing while `isUnderstood` gives false.
 */
export function simulatorServer(simulator: Simulator, wire: ServedWire, isUnderstood = (): boolean => true): Server {
  return createServer({ noDelay: true }, (socket) => {
    // Clients may leave with a reset, and the socket then closes by itself.
    socket.on("error", () => undefined);
    if (wire === "rs485") serveSerial(simulator, socket, isUnderstood);
    else serveCan(simulator, socket, CAN_FORMATS[wire]);
  });
}

/** Like a real device, it does not keep replies for a client that has stopped reading. */
function reply(socket: Socket, bytes: Buffer): void {
  if (!socket.writableNeedDrain) socket.write(bytes);
}

function serveSerial(simulator: Simulator, socket: Socket, isUnderstood: () => boolean): void {
  const responder = new SerialResponder(simulator);
  socket.on("data", (chunk) => {
    if (isUnderstood()) responder.receive(chunk).forEach((bytes) => reply(socket, bytes));
  });
}

function serveCan(simulator: Simulator, socket: Socket, format: AdapterFormat): void {
  const send = (frame: CanFrame): void => reply(socket, format.encode(frame));
  const responder = new CanResponder(simulator, send);
  const deframe = format.createDeframer();
  socket.on("data", (chunk) => deframe(chunk).forEach((frame) => responder.receive(frame).forEach(send)));
  socket.on("close", () => responder.close());
}

export function describeMove({ stroke }: Move): string {
  if (!("value" in stroke)) return stroke.name;
  if (stroke.name === "mix") return `mix ${stroke.value.volume} µL × ${stroke.value.cycles}`;
  return stroke.value === "all" ? `${stroke.name} all` : `${stroke.name} ${stroke.value} µL`;
}
