import type { Device } from "../../../lib/devices/base/device";
import type { KnownModel } from "../../../lib/devices/registry";
import { LhError } from "../../../lib/errors";
import { isBlank, readText, show } from "../../../lib/input/quantity";
import type { DeviceFilter } from "../../../lib/journal/history";
import type { Dosing } from "../../../lib/operations/journalling/journalled-device";
import type { Text } from "../../../lib/phrase";
import type { SimulatedEvent } from "../../../lib/sim/events";
import type { ConfigNode } from "./config-nodes";
import { texts } from "./texts";

export interface DeployedDevice {
  device: Device;
  /** Only for a pump. */
  dosing?: Dosing;
  /** Only on a simulated bus: the simulator's unit that plays the device. */
  simulated?: { plug(): void; unplug(): void; trigger(event: SimulatedEvent): void };
}

/** An `lh-device` node. Its name and model are known even where its other properties are bad. */
export interface DeviceNode extends ConfigNode<DeployedDevice> {
  /** Its name, or else its model and id: what `msg.device` and `lh.device` hold. */
  label: string;
  /** What the editor calls it, which differs where it has no name. */
  title: string;
  model?: KnownModel;
  isSimulated: boolean;
  /** True where a running node names it. */
  isInUse(): boolean;
  /** True where it has left its port or its address to a device in use. */
  hasYielded(): boolean;
  /** Logs a warning in Node-RED's language. */
  logWarning(text: Text): void;
}

/** The journal and the runs of a device that is known to be a pump. */
export function dosingOf(node: DeviceNode): Dosing {
  const { dosing } = node.current().get();
  if (!dosing) throw new TypeError(`${node.label} is no pump.`);
  return dosing;
}

const MOST_NAMES_LISTED = 20;

/** Every deployed device node by name, for `msg.device` and for a stop of everything. */
export class DeviceDirectory {
  private readonly byName = new Map<string, DeviceNode[]>();
  private readonly warnedOfName = new WeakSet<DeviceNode>();

  /** Returns the function that removes it again. */
  add(node: DeviceNode): () => void {
    const { label } = node;
    this.byName.set(label, [...(this.byName.get(label) ?? []), node]);
    return () => {
      const others = this.byName.get(label)?.filter((other) => other !== node) ?? [];
      if (others.length > 0) this.byName.set(label, others);
      else this.byName.delete(label);
    };
  }

  all(): DeviceNode[] {
    return [...this.byName.values()].flat();
  }

  /** Picks the device's records out of the history. */
  historyFilter({ id, label }: DeviceNode): DeviceFilter {
    return { name: label, id, otherIds: this.all().flatMap((other) => (other.id === id ? [] : [other.id])) };
  }

  /** The text with each device that has no name called as the editor calls it. */
  asInEditor(text: string): string {
    return this.all().reduce(
      (said, { label, title }) => (label === title ? said : said.split(label).join(title)),
      text,
    );
  }

  /** The device that `msg.device` names. */
  named(input: unknown): DeviceNode {
    if (isBlank(input)) throw new LhError("CONFIG", texts.noDevice());
    const name = typeof input === "number" ? String(input) : (readText(input) ?? "");
    const [node, namesake] = this.claimantsOf(name);
    if (node && namesake) {
      throw new LhError("CONFIG", texts.sameName({ first: node.id, second: namesake.id, name: show(name) }));
    }
    if (node) return node;
    const known = [...this.byName.keys()].slice(0, MOST_NAMES_LISTED);
    throw new LhError("CONFIG", texts.unknownName({ name: show(input), known: known.length ? known : texts.none() }));
  }

  /** After a deploy: moves devices onto replaced buses, and takes those that have yielded off the simulated wire. */
  refresh(): void {
    const deployed = this.all().map((node) => ({ node, simulated: node.current().value?.simulated }));
    // Unplugging comes first, since two nodes of one model and address share a unit.
    for (const { node, simulated } of deployed) if (node.hasYielded()) simulated?.unplug();
    for (const { node, simulated } of deployed) if (!node.hasYielded()) simulated?.plug();
    for (const name of this.byName.keys()) {
      const [, namesake] = this.claimantsOf(name);
      if (!namesake || this.warnedOfName.has(namesake)) continue;
      this.warnedOfName.add(namesake);
      namesake.logWarning(texts.nameTaken({ name }));
    }
  }

  /** A device that no running node names leaves its name to one in use, and so does one that has lost its port. */
  private claimantsOf(name: string): DeviceNode[] {
    const nodes = this.byName.get(name) ?? [];
    if (nodes.length < 2) return nodes;
    const inUse = nodes.filter((node) => node.isInUse());
    const preferred = inUse.length > 0 ? inUse : nodes.filter((node) => !node.hasYielded());
    return preferred.length > 0 ? preferred : nodes;
  }
}
