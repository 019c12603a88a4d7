import type { Node, NodeAPI, NodeDef, NodeInitializer } from "node-red";
import { runtimeState, type RuntimeState } from "./config/runtime-state";
import { Properties } from "./properties";

/** What a node is given when it starts. */
export interface Setup {
  RED: NodeAPI;
  node: Node;
  properties: Properties;
  state: RuntimeState;
}

/** Makes the module that Node-RED loads for one node type. */
export function register(type: string, start: (setup: Setup) => void): NodeInitializer {
  return (RED: NodeAPI) => {
    const state = runtimeState(RED);
    RED.nodes.registerType(type, function (this: Node, config: NodeDef) {
      RED.nodes.createNode(this, config);
      start({ RED, node: this, properties: new Properties(RED, { ...config }, this), state });
    });
  };
}

/** Node-RED waits for a close handler only if it declares `done`. */
export function onClose(node: Node, close: () => Promise<unknown> | void): void {
  node.on("close", (done: () => void) => {
    Promise.resolve(close()).then(done, done);
  });
}

/** Calls back when the node's own deploy has started all flows, and after each later one that leaves the node running. */
export function afterEachDeploy({ node, state }: Setup, listener: () => void): void {
  onClose(node, state.lifecycle.started.add(listener));
}
