import { LhError } from "../../../lib/errors";
import type { Setup } from "../register";
import type { ConfigNode } from "./config-nodes";
import type { DeviceNode } from "./device-directory";
import type { RuntimeState } from "./runtime-state";
import { texts } from "./texts";

/** What the editor saves in a list of config nodes where none is chosen. */
const NONE_CHOSEN = "_ADD_";

/**
 * A property that names a config node. It keeps only the id and looks the node up at each use, because a deploy can
 * replace a config node and leave its users running, as it does with a subflow that is given one as a property.
 */
export class Reference<Target extends ConfigNode> {
  constructor(
    private readonly state: RuntimeState,
    private readonly property: string,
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
    throw new LhError("CONFIG", texts.missingConfigNode({ type: this.type, property: this.property }));
  }
}

/** Undefined where none is chosen. The config node counts as in use for as long as this node runs. */
export function referenceTo<Target extends ConfigNode>(
  { node, properties, state }: Setup,
  property: string,
  type: string,
): Reference<Target> | undefined {
  const id = properties.text(property);
  if (id === undefined || id === NONE_CHOSEN) return undefined;
  state.configNodes.addUser(id, node);
  return new Reference(state, property, type, id);
}

export function deviceReference(setup: Setup, property = "device"): Reference<DeviceNode> | undefined {
  return referenceTo<DeviceNode>(setup, property, "lh-device");
}
