import type { Node, NodeAPI, NodeDef, NodeInitializer } from "node-red";
import { Properties } from "./properties";

export function register(type: string, setUp: (properties: Properties) => void): NodeInitializer {
  return (RED: NodeAPI) => {
    RED.nodes.registerType(type, function (this: Node, config: NodeDef) {
      RED.nodes.createNode(this, config);
      setUp(new Properties(RED, { ...config }, this));
    });
  };
}

/** Node-RED waits for a close handler only if it declares `done`. */
export function onClose(node: Node, close: () => Promise<unknown> | void): void {
  node.on("close", (done: () => void) => {
    Promise.resolve(close()).then(done, done);
  });
}

/** The result of setting a node up. A node with a bad property still loads, and tells each message why it fails. */
export class Prepared<Value> {
  readonly value?: Value;
  readonly error?: Error;

  constructor(prepare: () => Value) {
    try {
      this.value = prepare();
    } catch (error) {
      this.error = error as Error;
    }
  }

  get(): Value {
    if (this.error) throw this.error;
    return this.value as Value;
  }
}

/** A config node, and what it holds for its users. */
export interface Holder<Value> extends Node {
  held: Prepared<Value>;
}

export function hold<Value>(node: Node, prepare: () => Value): Prepared<Value> {
  const held = ((node as Holder<Value>).held = new Prepared(prepare));
  if (held.error) node.warn(held.error.message);
  return held;
}
