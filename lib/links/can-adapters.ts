import { setTimeout as delay } from "node:timers/promises";
import type { AdapterFormat } from "../protocol/adapters/format";
import { gatewayFormat } from "../protocol/adapters/gateway";
import { SLCAN_CLOSE, slcanFormat, slcanSetup } from "../protocol/adapters/slcan";
import { usbCanAFormat, usbCanASetup } from "../protocol/adapters/usb-can-a";
import type { CanFrame } from "../protocol/can";
import type { Connector } from "./link";
import type { LinkResources } from "./resources";
import { SERIAL_SETTLE_MS, serialTransport } from "./serial";
import { settled, type Transport } from "./settle";
import { GATEWAY_SETTLE_MS, type TcpOptions, tcpTransport } from "./tcp";

export { CAN_ADAPTER_BITRATES } from "../protocol/adapters/bitrates";

export interface CanAdapterOptions {
  path: string;
  bitrate: number;
  resources?: LinkResources;
}

/** A USB slcan adapter ignores the baud rate; this is the usual one of those behind a UART. */
const SLCAN_BAUD_RATE = 115_200;
const USB_CAN_A_BAUD_RATE = 2_000_000;
/** Not every firmware acknowledges a command, so each gets this long. */
const COMMAND_MS = 20;

interface Commands {
  setup(): Buffer[];
  beforeClose?: Buffer;
}

export function slcanConnector(options: CanAdapterOptions): Connector<CanFrame> {
  // Left open, the adapter would go on repeating a frame that no device has acknowledged.
  const commands = { setup: () => slcanSetup(options.bitrate), beforeClose: SLCAN_CLOSE };
  return settled(framed(adapterPort(options, SLCAN_BAUD_RATE), slcanFormat, commands), SERIAL_SETTLE_MS);
}

export function usbCanAConnector(options: CanAdapterOptions): Connector<CanFrame> {
  const commands = { setup: () => [usbCanASetup(options.bitrate)] };
  return settled(framed(adapterPort(options, USB_CAN_A_BAUD_RATE), usbCanAFormat, commands), SERIAL_SETTLE_MS);
}

export function canGatewayConnector(options: TcpOptions): Connector<CanFrame> {
  return settled(framed(tcpTransport(options), gatewayFormat), GATEWAY_SETTLE_MS);
}

function adapterPort({ path, resources }: CanAdapterOptions, baudRate: number): Transport<Buffer> {
  return serialTransport({ path, resources, baudRate, parity: "none", stopBits: 1 });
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
      let closing = false;
      /** Frames wait here while the adapter is being set up, when it would drop them. */
      let held: Buffer[] | undefined;
      const setUp = async (): Promise<void> => {
        const waiting: Buffer[] = (held = []);
        for (const text of setup) if (!closing) await command(text);
        held = undefined;
        if (healthy && !closing) waiting.forEach((each) => link.send(each));
      };
      await setUp();
      return {
        send: (frame) => (held ? void held.push(format.encode(frame)) : link.send(format.encode(frame))),
        setUpAgain: commands && setUp,
        async close() {
          closing = true;
          await command(commands?.beforeClose);
          await link.close();
        },
      };
    },
  };
}
