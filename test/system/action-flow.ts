import { randomUUID } from "node:crypto";
import type { NodeRedProcess } from "../../scripts/harness/node-red-process";

/** Gives each action node an Inject node, and sends every outcome, good or bad, to one Debug node. */
export function actionFlow(configs: object[], actions: Record<string, object>): object[] {
  const onTab = { z: "tab", x: 0, y: 0 };
  return [
    { id: "tab", type: "tab" },
    ...configs,
    ...Object.entries(actions).flatMap(([id, action]) => [
      { ...onTab, id: `ask-${id}`, type: "inject", props: [], wires: [[id]] },
      { ...onTab, id, wires: [["outcome"]], ...action },
    ]),
    { ...onTab, id: "catch", type: "catch", wires: [["outcome"]] },
    { ...onTab, id: "outcome", type: "debug", active: true, complete: "true", wires: [] },
  ];
}

/** Sends a message to an action node of such a flow, and gives the message that came out or was caught. */
export async function ask(red: NodeRedProcess, id: string, msg: object = {}) {
  const topic = randomUUID();
  await red.inject(`ask-${id}`, { ...msg, topic });
  return red.waitFor(`the outcome of ${id}`, () => red.debug("outcome").find((msg) => msg.topic === topic), 60_000);
}

/** The same, for a message that must succeed: gives its payload. */
export async function resultOf(red: NodeRedProcess, id: string, msg?: object) {
  const { error, payload } = await ask(red, id, msg);
  if (error) throw new Error(`${id} failed with ${error.code}: ${error.message}`);
  return payload;
}
