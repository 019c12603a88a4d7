import { setTimeout as delay } from "node:timers/promises";
import type { AdapterFormat } from "../protocol/adapters/format";
import { gatewayFormat } from "../protocol/adapters/gateway";
import { SLCAN_CLOSE, slcanFormat, slcanSetup } from "../protocol/adapters/slcan";
import { usbCanAFormat, usbCanASetup } from "../protocol/adapters/usb-can-a";
import type { CanFrame } from "../protocol/can";
import type { Connector } from "./link";
import { SERIAL_SETTLE_MS, serialTransport } from "./serial";
import { settled, type Transport } from "./settle";
import { GATEWAY_SETTLE_MS, type TcpOptions, tcpTransport } from "./tcp";

export { CAN_ADAPTER_BITRATES } from "../protocol/adapters/bitrates";

export interface CanAdapterOptions {
  path: string;
  bitrate: number;
}

/** A USB slcan adapter ignores the baud rate; this is the usual one of those behind a UART. */
const SLCAN_BAUD_RATE = 115_200;
const USB_CAN_A_BAUD_RATE = 2_000_000;
/** Not every firmware acknowledges a command, so each gets this long. */
const COMMAND_MS = 20;

interface Commands {
  setup(): Buffer[];
  farewell?: Buffer;
}

export function slcanConnector({ path, bitrate }: CanAdapterOptions): Connector<CanFrame> {
  // Left open, the adapter would go on repeating a frame that no device has acknowledged.
  const commands = { setup: () => slcanSetup(bitrate), farewell: SLCAN_CLOSE };
  return settled(framed(adapterPort(path, SLCAN_BAUD_RATE), slcanFormat, commands), SERIAL_SETTLE_MS);
}

export function usbCanAConnector({ path, bitrate }: CanAdapterOptions): Connector<CanFrame> {
  const commands = { setup: () => [usbCanASetup(bitrate)] };
  return settled(framed(adapterPort(path, USB_CAN_A_BAUD_RATE), usbCanAFormat, commands), SERIAL_SETTLE_MS);
}

export function canGatewayConnector(options: TcpOptions): Connector<CanFrame> {
  return settled(framed(tcpTransport(options), gatewayFormat), GATEWAY_SETTLE_MS);
}

function adapterPort(path: string, baudRate: number): Transport<Buffer> {
  return serialTransport({ path, baudRate, parity: "none", stopBits: 1 });
}

/** The deframer sees every byte from the first on, so dropping old frames never cuts one in two. */
function framed(bytes: Transport<Buffer>, format: AdapterFormat, commands?: Commands): Transport<CanFrame> {
  return {
    ...bytes,
    async open(events) {
      const setup = commands?.setup() ?? [];
      const deframe = format.createDeframer();
      let healthy = true;
      const link = await bytes.open({
        data: (chunk) => deframe(chunk).forEach((frame) => events.data(frame)),
        lost(fault) {
          healthy = false;
          events.lost(fault);
        },
      });
      const command = async (text: Buffer | undefined): Promise<void> => {
        if (!text || !healthy) return;
        link.send(text);
        await delay(COMMAND_MS);
      };
      for (const text of setup) await command(text);
      return {
        send: (frame) => link.send(format.encode(frame)),
        async close() {
          await command(commands?.farewell);
          await link.close();
        },
      };
    },
  };
}
