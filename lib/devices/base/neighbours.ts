import type { Bus } from "../../bus/bus";
import type { Endpoint } from "./endpoint";
import type { Model } from "./model";

interface Neighbour {
  readonly name: string;
  readonly model: Model;
  readonly endpoint: Endpoint;
}

/** The devices configured on one bus, to find two at one address. */
export class Neighbours {
  private static readonly byBus = new WeakMap<Bus, Neighbours>();
  private readonly byAddress = new Map<number, Set<Neighbour>>();

  static on(bus: Bus): Neighbours {
    const neighbours = Neighbours.byBus.get(bus) ?? new Neighbours();
    Neighbours.byBus.set(bus, neighbours);
    return neighbours;
  }

  add(device: Neighbour): void {
    const { address } = device.endpoint.station;
    this.byAddress.set(address, (this.byAddress.get(address) ?? new Set<Neighbour>()).add(device));
  }

  remove(device: Neighbour): void {
    this.byAddress.get(device.endpoint.station.address)?.delete(device);
  }

  /** On CAN the device type is part of the id, so only devices of one type clash. */
  rivalOf(device: Neighbour, address: number): Neighbour | undefined {
    for (const other of this.byAddress.get(address) ?? []) {
      if (other !== device && (device.endpoint.wire !== "can" || other.model.canType === device.model.canType)) {
        return other;
      }
    }
    return undefined;
  }
}
