import { Bus, type BusOptions } from "../../../lib/bus/bus";
import { canFrameMs, canMedium } from "../../../lib/bus/can-medium";
import type { Medium } from "../../../lib/bus/medium";
import { characterMs, SerialMedium, type LineSettings } from "../../../lib/bus/serial-medium";
import { systemClock } from "../../../lib/clock";
import { LhError } from "../../../lib/errors";
import { isBlank } from "../../../lib/input/quantity";
import {
  CAN_ADAPTER_BITRATES,
  canGatewayConnector,
  slcanConnector,
  usbCanAConnector,
} from "../../../lib/links/can-adapters";
import type { Connector } from "../../../lib/links/link";
import type { LinkResources } from "../../../lib/links/resources";
import { serialConnector } from "../../../lib/links/serial";
import { socketcanConnector } from "../../../lib/links/socketcan";
import { tcpConnector } from "../../../lib/links/tcp";
import type { CanFrame } from "../../../lib/protocol/can";
import { simulatedCan, simulatedSerial } from "../../../lib/sim/connectors";
import { Simulator } from "../../../lib/sim/simulator";
import { PROPERTIES as CAN_BUS } from "../../can-bus/properties";
import { PROPERTIES as SERIAL_BUS } from "../../serial-bus/properties";
import type { BusType } from "../admin/api";
import type { Properties } from "../properties";
import { BUS_PLACE, BUS_TIMING, NAME } from "../properties/shared";
import { runtimeState } from "./runtime-state";
import { texts } from "./texts";

/** A bus node's properties, read but not yet opened. */
export interface BusPlan {
  /** Equal for two plans that would speak alike on a port. */
  dialect: string;
  connector: Connector<unknown>;
  simulator?: Simulator;
  open(options?: Pick<BusOptions, "inUse">): Bus;
}

/** The bus of a deployed bus node. */
export interface OpenBus extends BusPlan {
  nodeId: string;
  bus: Bus;
}

interface Wiring<Data> {
  dialect: string;
  connector: Connector<Data>;
  medium: Medium<Data>;
  simulator?: Simulator;
}

export function planBus(type: BusType, properties: Properties): BusPlan {
  const { ports, linkResources } = runtimeState(properties.RED);
  const wiring: Wiring<unknown> =
    type === "lh-serial-bus" ? serialWiring(properties, linkResources) : canWiring(properties, linkResources);
  const { timeout, retries, gap } = properties.read(BUS_TIMING);
  const { name, id } = properties.read({ ...NAME, id: { type: "text" } });
  const options = {
    name: name ?? id ?? wiring.connector.name,
    timeoutMs: timeout,
    retries,
    gapMs: gap,
    clock: systemClock,
    // The system clock counts from the start of the process.
    processStartedAt: 0,
    ports,
  };
  return { ...wiring, open: (more) => new Bus(wiring.connector, wiring.medium, { ...options, ...more }) };
}

/** The port may be part of the host instead. The connector refuses a gateway that has none. */
function gateway(properties: Properties): { host: string; port?: number } {
  const { host } = properties.read(BUS_PLACE);
  return { host, port: isBlank(properties.saved.port) ? undefined : properties.read(BUS_PLACE).port };
}

function serialWiring(properties: Properties, resources: LinkResources): Wiring<Buffer> {
  const values = properties.read(SERIAL_BUS);
  const { link, baudRate, parity, stopBits } = values;
  const line: LineSettings = { baudRate, parity, stopBits: stopBits === "1" ? 1 : 2 };
  const medium = new SerialMedium(line, link === "simulated" ? "off" : values.echo);
  const shared = { medium, dialect: `RS-485 ${Object.values(line).join(" ")}` };
  if (link === "serial") return { ...shared, connector: serialConnector({ path: values.path, resources, ...line }) };
  if (link === "tcp") return { ...shared, connector: tcpConnector(gateway(properties)) };
  const simulator = new Simulator(systemClock);
  return { ...shared, simulator, connector: simulatedSerial(simulator, characterMs(line)) };
}

function canWiring(properties: Properties, resources: LinkResources): Wiring<CanFrame> {
  const values = properties.read(CAN_BUS);
  const { link, bitrate } = values;
  const shared = { medium: canMedium(bitrate), dialect: `CAN ${link} ${bitrate}` };
  switch (link) {
    case "socketcan":
      return { ...shared, connector: socketcanConnector({ interface: values.interface, resources }) };
    case "tcp":
      return { ...shared, connector: canGatewayConnector(gateway(properties)) };
    case "simulated": {
      const simulator = new Simulator(systemClock);
      return { ...shared, simulator, connector: simulatedCan(simulator, canFrameMs(bitrate)) };
    }
    default: {
      if (!CAN_ADAPTER_BITRATES.includes(bitrate)) {
        throw new LhError("CONFIG", texts.noSuchBitrate({ bitrate, known: CAN_ADAPTER_BITRATES }));
      }
      const connect = link === "slcan" ? slcanConnector : usbCanAConnector;
      return { ...shared, connector: connect({ path: values.path, resources, bitrate }) };
    }
  }
}
