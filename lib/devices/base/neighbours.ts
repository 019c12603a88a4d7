import type { Station } from "../../bus/station";
import type { Endpoint } from "./endpoint";

/**
 * Another configured device that has this address on the endpoint's bus. One that is not in use is no rival to one
 * that is. On CAN the device type is part of the id, so only devices of one type clash.
 */
export function rivalAt({ bus, station, wire }: Endpoint, address: number): Station | undefined {
  for (const other of bus.attached) {
    if (other.address !== address || other === station || !other.inUse) continue;
    if (wire === "can" && other.canType !== station.canType) continue;
    if (other.inUse() || !station.inUse?.()) return other;
  }
  return undefined;
}
