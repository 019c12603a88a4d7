import { configNode } from "../../common/editor/devices";
import { isEnv } from "../../common/editor/values";
import { say } from "./parts";
import { texts } from "./texts";

/** The editor's event for a change to the flows that the sidebar has made. */
export const EDITED = "liquid-handling:edited";

function markEdited(): void {
  RED.nodes.dirty(true);
  RED.events.emit(EDITED, undefined);
}

/** Changes a config node as its form would, so that it can be undone and waits for a deploy. */
export function editConfig(id: unknown, values: Record<string, unknown>): void {
  const node = configNode(id);
  const names = Object.keys(values).filter((name) => String(node?.[name]) !== String(values[name]));
  if (!node || names.some((name) => isEnv(node[name]))) throw new Error(say(texts.editByHand()));
  if (names.length === 0) return;
  const changes = Object.fromEntries(names.map((name) => [name, node[name]]));
  RED.history.push({ t: "edit", node, changes, changed: node.changed, dirty: RED.nodes.dirty() });
  Object.assign(node, values, { changed: true, dirty: true });
  RED.events.emit("nodes:change", node);
  markEdited();
}

export function addConfigs(nodes: EditorNode[]): void {
  const dirty = RED.nodes.dirty();
  RED.nodes.import(nodes);
  for (const { id } of nodes) Object.assign(configNode(id) ?? {}, { changed: true });
  RED.history.push({ t: "add", nodes: nodes.map(({ id }) => id), dirty });
  markEdited();
}
