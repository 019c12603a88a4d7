import type { Device } from "../../../lib/devices/base/device";
import type { Model } from "../../../lib/devices/base/model";
import { LhError } from "../../../lib/errors";
import { isBlank, readText, show } from "../../../lib/input/quantity";
import type { SimulatedEvent } from "../../../lib/sim/events";
import type { Properties } from "../properties";
import type { Holder } from "../register";

export interface DeployedDevice {
  device: Device;
  /** Only on a simulated bus. */
  simulate?(event: SimulatedEvent): void;
}

/** An `lh-device` node. Its name and model are known even where its other properties are bad. */
export interface DeviceNode extends Holder<DeployedDevice> {
  label: string;
  model?: Model;
}

export function chosenDevice(properties: Properties, name = "device"): DeviceNode | undefined {
  return properties.reference<DeviceNode>(name, "lh-device");
}

const byName = new Map<string, Set<DeviceNode>>();

/** Every deployed device node, for `msg.device` and for a stop of everything. */
export const roster = {
  /** Returns the function that takes it off again. */
  add(node: DeviceNode): () => void {
    const namesakes = byName.get(node.label) ?? new Set<DeviceNode>();
    if (namesakes.size > 0)
      node.warn(`another device is also named "${node.label}", so msg.device can choose neither.`);
    byName.set(node.label, namesakes.add(node));
    return () => {
      namesakes.delete(node);
      if (namesakes.size === 0) byName.delete(node.label);
    };
  },

  all(): DeviceNode[] {
    return [...byName.values()].flatMap((namesakes) => [...namesakes]);
  },

  named(input: unknown): DeviceNode {
    if (isBlank(input))
      throw new LhError("CONFIG", "no device is chosen. Choose one in the node, or name it in msg.device.");
    const name = typeof input === "number" ? String(input) : (readText(input) ?? "");
    const [node, namesake] = byName.get(name) ?? [];
    if (node && namesake) {
      throw new LhError(
        "CONFIG",
        `the devices ${node.id} and ${namesake.id} are both named ${show(name)}. Rename one.`,
      );
    }
    if (node) return node;
    const known = [...byName.keys()].slice(0, 20).join(", ") || "none";
    throw new LhError("CONFIG", `msg.device is ${show(input)}, but no device has that name. There are: ${known}.`);
  },
};
