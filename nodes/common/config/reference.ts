import { LhError } from "../../../lib/errors";
import type { ReferenceProperty } from "../properties/table";
import { texts } from "../properties/texts";
import { ON_ANY_DEVICE } from "../properties/shared";
import type { Setup } from "../register";
import type { ConfigNode } from "./config-nodes";
import type { DeviceNode } from "./device-directory";
import type { RuntimeState } from "./runtime-state";

/**
 * A property that names a config node. It keeps only the id and looks the node up at each use, because a deploy can
 * replace a config node and leave its users running, as it does with a subflow that is given one as a property.
 */
export class Reference<Target extends ConfigNode> {
  constructor(
    private readonly state: RuntimeState,
    private readonly name: string,
    private readonly type: string,
    private readonly id: string,
  ) {}

  find(): Target | undefined {
    const target = this.state.configNodes.find(this.id);
    return target?.type === this.type ? (target as Target) : undefined;
  }

  get(): Target {
    const target = this.find();
    if (target) return target;
    const { lifecycle } = this.state;
    if (lifecycle.phase === "stopping") throw lifecycle.interruption();
    throw new LhError("CONFIG", texts.missingConfig({ type: this.type, name: this.name }));
  }
}

/** Undefined where none is chosen. The config node counts as in use for as long as this node runs. */
export function referenceTo<Target extends ConfigNode>(
  { node, properties, state }: Setup,
  name: string,
  property: ReferenceProperty,
): Reference<Target> | undefined {
  const id = properties.read({ [name]: property })[name];
  if (id === undefined) return undefined;
  state.configNodes.addUser(id, node);
  return new Reference(state, name, property.to, id);
}

/** The node's `device`. */
export function deviceReference(setup: Setup): Reference<DeviceNode> | undefined {
  return referenceTo<DeviceNode>(setup, "device", ON_ANY_DEVICE.device);
}
