import { Bus } from "../../lib/bus/bus";
import { canMedium } from "../../lib/bus/can-medium";
import { SerialMedium } from "../../lib/bus/serial-medium";
import { Rig } from "./rig";

/** A rig whose bus has further options. `adapt` may change its connector. */
export function rigWith(kind, options = {}, adapt = (connector) => connector) {
  const rig = new Rig(kind);
  const line = { baudRate: 115200, parity: "none", stopBits: 1 } as const;
  const medium = kind === "can" ? canMedium(1e6) : new SerialMedium(line, "auto");
  const defaults = { name: "bus", timeoutMs: 200, retries: 2, clock: rig.clock };
  rig.bus = new Bus(adapt(rig.bus.connector), medium, { ...defaults, ...options });
  rig.bus.traced.add(({ direction, raw, command, device }) => {
    if (direction === "tx") rig.log.push({ at: rig.clock.now(), raw, command, device });
  });
  return rig;
}

/** For `adapt`: puts an adapter in front of the link. `wrap` gives what it replaces of the link. */
export function throughAdapter(wrap) {
  return (connector) => ({
    ...connector,
    async open(events) {
      const link = await connector.open(events);
      return { ...link, ...wrap(link) };
    },
  });
}

/** Sends one command straight to the bus, past the device's queue and guards. */
export function send(device, name, value?, options?) {
  const work = device.endpoint.send(device.command(name), value, options);
  work.catch(() => undefined);
  return work;
}
