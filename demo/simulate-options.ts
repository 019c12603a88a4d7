import { parseArgs } from "node:util";
import { MAX_ADDRESS, wireOf } from "../lib/devices/base/model";
import { type KnownModel, MODELS } from "../lib/devices/registry";
import { SERVED_WIRES, type ServedWire } from "./simulator-server";

const DEFAULT_PORT = 4001;
/** The rates that `stty` reports on every system. */
const BAUD_RATES = ["1200", "2400", "4800", "9600", "19200", "38400", "57600", "115200", "230400"];
const DEFAULT_DEVICES = {
  serial: ["ESM1000UL@1", "SKtemp@2", "temp-meter@3", "pid-board@4"],
  can: ["ESM1000UL@1", "SKtemp@1"],
};
/** As a pump and its probe board leave the factory. */
const FACTORY_DEVICES = ["ESM1000UL@1", "SKtemp@1"];
const MODEL_NAMES = MODELS.map(({ name }) => name).join(", ");

export const USAGE = `Usage: npm run simulate -- [--wire WIRE] [--port NUMBER] [--pty PATH] [--baud RATE] [--factory] [MODEL@ADDRESS ...]

  --wire     ${SERVED_WIRES.join(", ")} (rs485)
  --port     the loopback TCP port; 0 picks one (${DEFAULT_PORT}, or 0 with --pty)
  --pty      also make a serial port at this path; needs socat
  --baud     on that serial port, answer only at this baud rate
  --factory  let devices share an address; by default ${FACTORY_DEVICES.join(" ")}
  MODEL      ${MODEL_NAMES}`;

export interface SimulatedDevice {
  label: string;
  model: KnownModel;
  address: number;
}

export interface SimulateOptions {
  help: boolean;
  wire: ServedWire;
  port: number;
  pty?: string;
  baudRate?: number;
  devices: SimulatedDevice[];
}

export function readOptions(args: string[]): SimulateOptions {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      help: { type: "boolean", short: "h", default: false },
      wire: { type: "string", default: "rs485" },
      port: { type: "string" },
      pty: { type: "string" },
      baud: { type: "string" },
      factory: { type: "boolean", default: false },
    },
  });
  const wire = SERVED_WIRES.find((known) => known === values.wire);
  if (!wire) throw new Error(`--wire must be one of ${SERVED_WIRES.join(", ")}, not "${values.wire}".`);
  const port = values.port ?? String(values.pty === undefined ? DEFAULT_PORT : 0);
  if (!/^\d+$/.test(port) || Number(port) > 65535) throw new Error(`--port must be from 0 to 65535, not "${port}".`);

  const busKind = wire === "rs485" ? "serial" : "can";
  const defaults = values.factory ? FACTORY_DEVICES : DEFAULT_DEVICES[busKind];
  const devices = (positionals.length > 0 ? positionals : defaults).map((text) => readDevice(text, busKind));
  refuseClashes(devices, busKind === "can" || values.factory);
  const baudRate = readBaudRate(values.baud, wire === "rs485" && values.pty !== undefined);
  return { help: values.help, wire, port: Number(port), pty: values.pty, baudRate, devices };
}

function readBaudRate(text: string | undefined, hasSerialLine: boolean): number | undefined {
  if (text === undefined) return undefined;
  if (!hasSerialLine) throw new Error("--baud needs --pty and the wire rs485.");
  if (!BAUD_RATES.includes(text)) throw new Error(`--baud must be one of ${BAUD_RATES.join(", ")}, not "${text}".`);
  return Number(text);
}

function readDevice(text: string, busKind: "serial" | "can"): SimulatedDevice {
  const [, name = "", digits = "1"] = /^([^@]+)(?:@(\d+))?$/.exec(text) ?? [];
  const model = MODELS.find((known) => known.name.toLowerCase() === name.toLowerCase());
  if (!model) throw new Error(`"${text}" is not MODEL@ADDRESS. The models are ${MODEL_NAMES}.`);
  const wire = wireOf(model, busKind);
  if (!wire) throw new Error(`A ${model.name} has no CAN port. Use --wire rs485.`);
  const address = Number(digits);
  if (address < 1 || address > MAX_ADDRESS[wire]) {
    throw new Error(`The address in "${text}" must be from 1 to ${MAX_ADDRESS[wire]}.`);
  }
  return { label: `${model.name}@${address}`, model, address };
}

function refuseClashes(devices: SimulatedDevice[], kindsMayShare: boolean): void {
  for (const device of devices) {
    const first = devices.find(
      ({ address, model }) => address === device.address && (!kindsMayShare || model.kind === device.model.kind),
    );
    if (first !== device) throw new Error(`${first?.label} and ${device.label} need different addresses.`);
  }
}
