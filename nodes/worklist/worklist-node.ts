import type { Node, NodeAPI } from "node-red";
import type { DoubtfulChoice } from "../../lib/operations/transfers/resume";
import type { Message } from "../common/action/message";

/** A running `lh-worklist` node. */
export interface WorklistNode extends Node {
  wires?: string[][];
}

export const OUTPUTS = { report: 0, handOff: 1, progress: 2 } as const;

export function findWorklistNode(RED: NodeAPI, id: string | undefined): WorklistNode | undefined {
  const node = id === undefined ? undefined : (RED.nodes.getNode(id) as Node | null);
  return node?.type === "lh-worklist" ? node : undefined;
}

/**
 * The node whose output carries a run's messages. A node that only resumes needs no wires of its own: it borrows
 * those of the node that started the run.
 */
export function senderOf(RED: NodeAPI, own: Node, origin: string | undefined, port: number): Node {
  const isWired = ((own as WorklistNode).wires?.[port]?.length ?? 0) > 0;
  return (isWired ? undefined : findWorklistNode(RED, origin)) ?? own;
}

export function sendOn(node: Node, port: number, msg: Message): void {
  node.send([...Array<null>(port).fill(null), msg]);
}

/** Has the node resume the device's run whatever its own action is, as the editor's sidebar does. */
export function askToResume(node: WorklistNode, device: string, doubtful?: DoubtfulChoice): void {
  node.receive({ lhResume: node.id, device, doubtful });
}
