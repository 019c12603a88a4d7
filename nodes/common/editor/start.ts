import { definition, type EditorState, newEditorState } from "./definition";
import { loadModels } from "./devices";
import type { NodeSpec } from "./spec";

const RETRY_MS = 5000;

/** A node's validity depends on the models' tables and on other nodes, neither of which Node-RED watches. */
function revalidate(types: string[], { openForms }: EditorState): void {
  const nodes: EditorNode[] = [];
  const collect = (node: EditorNode): void => void (types.includes(node.type) && nodes.push(node));
  RED.nodes.eachConfig(collect);
  RED.nodes.eachNode(collect);
  // The package lists each type after those that it refers to.
  nodes.sort((a, b) => types.indexOf(a.type) - types.indexOf(b.type));
  for (const node of nodes) RED.editor.validateNode(node);
  for (const form of openForms.values()) form.refresh();
  RED.view.redraw();
}

/** Node-RED looks a status up as a key, but takes a colon in it for a namespace and a full stop for a path. */
function lookUpStatusesWhole(type: string): void {
  const registered = RED.nodes.getType(type);
  const lookUp = registered._.bind(registered);
  registered._ = (key, options) =>
    options?.defaultValue === key
      ? RED._(key, { ...options, ns: registered.set.id, nsSeparator: false, keySeparator: false })
      : lookUp(key, options);
}

/** Runs once in the browser, and gives each type's definition. */
export function start(specs: Record<string, NodeSpec>, css: string): Record<string, object> {
  const types = Object.keys(specs);
  const state = newEditorState();
  $("<style>").text(css).appendTo(document.head);

  let pending: number | undefined;
  const revalidateSoon = (): void => {
    window.clearTimeout(pending);
    pending = window.setTimeout(() => revalidate(types, state));
  };
  for (const event of ["nodes:add", "nodes:change", "nodes:remove"]) {
    RED.events.on(event, ({ type }: EditorNode) => {
      if (types.includes(type) && !specs[type]?.palette) revalidateSoon();
    });
  }
  RED.events.on("nodes:remove", (node: EditorNode) => state.lostReferences.restore(node));
  RED.events.on("flows:change", revalidateSoon);
  RED.events.on("registry:node-type-added", (type: string) => {
    if (types.includes(type)) lookUpStatusesWhole(type);
  });

  const load = (): void => void loadModels().then(revalidateSoon, () => window.setTimeout(load, RETRY_MS));
  load();
  return Object.fromEntries(Object.entries(specs).map(([type, spec]) => [type, definition(type, spec, state)]));
}
