import type { NodeInitializer } from "node-red";
import type { LinkState } from "../../../lib/bus/connection";
import { LhError, textOfError } from "../../../lib/errors";
import { render } from "../../../lib/phrase";
import { Status } from "../action/status";
import type { BusType } from "../admin/api";
import { EITHER_BUS } from "../properties/shared";
import { afterEachDeploy, onClose, register, type Setup } from "../register";
import { planBus, type OpenBus } from "./bus-config";
import type { ConfigNode } from "./config-nodes";
import { provide } from "./provide";
import { referenceTo, type Reference } from "./reference";
import { texts } from "./texts";

export type BusNode = ConfigNode<OpenBus>;

/** `lh-serial-bus` and `lh-can-bus`. */
export function busNode(type: BusType): NodeInitializer {
  return register(type, (setup) => {
    const { node, properties, state } = setup;
    const status = new Status(setup);
    const { value: open, error } = provide(setup, (): OpenBus => {
      try {
        const plan = planBus(type, properties);
        return {
          ...plan,
          nodeId: node.id,
          bus: plan.open({ inUse: () => state.configNodes.isInUse(node.id) && !state.lentBuses.has(node.id) }),
        };
      } catch (cause) {
        throw new LhError("CONFIG", texts.inBus({ bus: node.name || node.id, cause: textOfError(cause) }), { cause });
      }
    });
    if (!open) return status.failure(error);

    const { bus } = open;
    let wasDown = false;
    let logged: LinkState | undefined;
    const log = (): void => {
      // Until all nodes have started, it is not known which of two buses on a port is in use.
      if (state.lifecycle.phase !== "running" || bus.state === logged) return;
      logged = bus.state;
      // The state changes only when the cause does, so retries log nothing.
      if (bus.state.is === "down" && !state.hasYieldedPort(open)) node.warn(render(bus.state.error, state.language));
      if (bus.state.is === "open" && wasDown)
        node.log(texts.connected({ port: bus.connector.name }).in(state.language));
      wasDown = bus.state.is === "down";
    };
    afterEachDeploy(setup, log);
    bus.stateChanged.add(log);
    status.follow(bus);
    state.buses.add(open);
    onClose(node, () => {
      state.buses.delete(open);
      status.close();
      return bus.close(state.lifecycle.isShutdown ? state.lifecycle.interruption() : undefined);
    });
  });
}

/** The one bus that a node's `serialBus` or `canBus` names. */
export function busReference(setup: Setup): Reference<BusNode> {
  const serial = referenceTo<BusNode>(setup, "serialBus", EITHER_BUS.serialBus);
  const can = referenceTo<BusNode>(setup, "canBus", EITHER_BUS.canBus);
  const chosen = serial ?? can;
  if (!chosen || (serial && can)) throw new LhError("CONFIG", texts.chooseOneBus());
  return chosen;
}
