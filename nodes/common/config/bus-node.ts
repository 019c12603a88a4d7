import type { NodeInitializer } from "node-red";
import type { Bus } from "../../../lib/bus/bus";
import { LhError, messageOf } from "../../../lib/errors";
import type { BusType } from "../admin/api";
import { planBus, type BusPlan } from "./bus-config";
import type { Properties } from "../properties";
import { hold, onClose, register, type Holder } from "../register";
import { Status } from "../action/status";

export interface OpenBus extends BusPlan {
  bus: Bus;
}

export const deployedBuses = new Set<OpenBus>();

export function busNode(type: BusType): NodeInitializer {
  return register(type, (properties) => {
    const { node } = properties;
    const status = new Status(node);
    const { value: open, error } = hold(node, (): OpenBus => {
      try {
        const plan = planBus(type, properties);
        return { ...plan, bus: plan.open() };
      } catch (cause) {
        throw new LhError("CONFIG", `in the bus "${node.name || node.id}", ${messageOf(cause)}`);
      }
    });
    if (!open) return status.failure(error);

    const { bus } = open;
    let wasDown = false;
    const log = (): void => {
      // The state changes only when the cause does, so retries log nothing.
      if (bus.state.is === "down") node.warn(bus.state.error.message);
      if (bus.state.is === "open" && wasDown) node.log(`connected to ${bus.connector.name}`);
      wasDown = bus.state.is === "down";
    };
    log();
    bus.stateChanged.add(log);
    status.follow(bus);
    deployedBuses.add(open);
    onClose(node, () => {
      deployedBuses.delete(open);
      status.close();
      return bus.close();
    });
  });
}

/** The one bus that a node's `serialBus` or `canBus` names. */
export function busOf(properties: Properties): OpenBus {
  const serial = properties.reference<Holder<OpenBus>>("serialBus", "lh-serial-bus");
  const can = properties.reference<Holder<OpenBus>>("canBus", "lh-can-bus");
  const chosen = serial ?? can;
  if (!chosen || (serial && can)) throw new LhError("CONFIG", "choose either a serial bus or a CAN bus.");
  return chosen.held.get();
}
