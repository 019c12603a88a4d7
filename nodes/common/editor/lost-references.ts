import { isBlank } from "../../../lib/input/quantity";
import type { FormRow } from "./spec";

/**
 * Keeps the id of a deleted config node in the nodes that named it, so that they are marked. Node-RED empties the
 * property, but empty has a meaning here: the device of `msg.device`, every device, or no liquid class.
 */
export class LostReferences {
  private readonly lastSeen = new WeakMap<EditorNode, Record<string, unknown>>();

  /** Called at each validation, which follows each change of a node. */
  note(node: EditorNode, { name, properties }: FormRow): void {
    if (!properties[name]?.type || isBlank(node[name])) return;
    this.lastSeen.set(node, { ...this.lastSeen.get(node), [name]: node[name] });
  }

  restore(deleted: EditorNode): void {
    for (const user of deleted.users ?? []) {
      for (const [name, id] of Object.entries(this.lastSeen.get(user) ?? {})) {
        if (id === deleted.id && isBlank(user[name])) user[name] = id;
      }
    }
  }
}
