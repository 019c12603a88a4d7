import { Bus, type BusOptions } from "../../../lib/bus/bus";
import { canFrameMs, canMedium } from "../../../lib/bus/can-medium";
import type { Medium } from "../../../lib/bus/medium";
import { characterMs, SerialMedium, type LineSettings } from "../../../lib/bus/serial-medium";
import { systemClock } from "../../../lib/clock";
import { LhError } from "../../../lib/errors";
import {
  CAN_ADAPTER_BITRATES,
  canGatewayConnector,
  slcanConnector,
  usbCanAConnector,
} from "../../../lib/links/can-adapters";
import type { Connector } from "../../../lib/links/link";
import { serialConnector } from "../../../lib/links/serial";
import { socketcanConnector } from "../../../lib/links/socketcan";
import { tcpConnector } from "../../../lib/links/tcp";
import type { CanFrame } from "../../../lib/protocol/can";
import { simulatedCan, simulatedSerial } from "../../../lib/sim/connectors";
import { Simulator } from "../../../lib/sim/simulator";
import type { BusType } from "../admin/api";
import type { Properties } from "../properties";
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
  const wiring: Wiring<unknown> = type === "lh-serial-bus" ? serialWiring(properties) : canWiring(properties);
  const options = {
    name: properties.text("name") ?? properties.text("id") ?? wiring.connector.name,
    timeoutMs: properties.number("timeout", { min: 1, max: 60_000, unit: "ms" }) ?? 200,
    retries: properties.whole("retries", { min: 0, max: 20 }) ?? 2,
    gapMs: properties.number("gap", { min: 0, max: 10_000, unit: "ms" }),
    clock: systemClock,
  };
  return { ...wiring, open: (more) => new Bus(wiring.connector, wiring.medium, { ...options, ...more }) };
}

function gateway(properties: Properties): { host: string; port: number } {
  const port = properties.whole("port", { min: 1, max: 65535 });
  if (port === undefined) throw new LhError("CONFIG", texts.noTcpPort());
  return { host: properties.requiredText("host"), port };
}

function serialWiring(properties: Properties): Wiring<Buffer> {
  const link = properties.option("link", ["serial", "tcp", "simulated"]);
  const line: LineSettings = {
    baudRate: properties.whole("baudRate", { min: 50, max: 4_000_000 }) ?? 115200,
    parity: properties.option("parity", ["none", "even", "odd"]),
    stopBits: properties.option("stopBits", ["1", "2"]) === "1" ? 1 : 2,
  };
  const medium = new SerialMedium(
    line,
    link === "simulated" ? "off" : properties.option("echo", ["auto", "on", "off"]),
  );
  const shared = { medium, dialect: `RS-485 ${Object.values(line).join(" ")}` };
  if (link === "serial")
    return { ...shared, connector: serialConnector({ path: properties.requiredText("path"), ...line }) };
  if (link === "tcp") return { ...shared, connector: tcpConnector(gateway(properties)) };
  const simulator = new Simulator(systemClock);
  return { ...shared, simulator, connector: simulatedSerial(simulator, characterMs(line)) };
}

function canWiring(properties: Properties): Wiring<CanFrame> {
  const link = properties.option("link", ["socketcan", "slcan", "usb-can-a", "tcp", "simulated"]);
  const bitrate = properties.whole("bitrate", { min: 5000, max: 1_000_000 }) ?? 1_000_000;
  const shared = { medium: canMedium(bitrate), dialect: `CAN ${link} ${bitrate}` };
  switch (link) {
    case "socketcan":
      return { ...shared, connector: socketcanConnector({ interface: properties.text("interface") ?? "can0" }) };
    case "tcp":
      return { ...shared, connector: canGatewayConnector(gateway(properties)) };
    case "simulated": {
      const simulator = new Simulator(systemClock);
      return { ...shared, simulator, connector: simulatedCan(simulator, canFrameMs(bitrate)) };
    }
    default: {
      if (!CAN_ADAPTER_BITRATES.includes(bitrate)) {
        throw new LhError(
          "CONFIG",
          texts.noSuchBitrate({ bitrate, known: CAN_ADAPTER_BITRATES }),
        );
      }
      const connect = link === "slcan" ? slcanConnector : usbCanAConnector;
      return { ...shared, connector: connect({ path: properties.requiredText("path"), bitrate }) };
    }
  }
}
