import { addressOf, configNode } from "../../common/editor/devices";
import { textOr } from "../../common/editor/values";
import { box, say } from "./parts";
import { mayWrite } from "./tasks";
import { texts } from "./texts";

const SHOWN_MS = 20_000;

/** Offers a search when a node's status first says that its device does not answer. It is offered once per deploy. */
export function offerSearches(search: (device: string) => void): void {
  const offered = new Set<string>();
  RED.events.on("deploy", () => offered.clear());
  RED.comms.subscribe<{ text?: unknown }>("status/#", (topic, { text }) => {
    const device = configNode(RED.nodes.node(topic.slice("status/".length))?.device);
    if (device?.type !== "lh-device" || offered.has(device.id) || !mayWrite()) return;
    // The editor has already put the status into its own language.
    const silent = RED.nodes.getType(device.type)._("no answer");
    if (text !== "no answer" && text !== silent) return;
    offered.add(device.id);
    const title = textOr(device.name, `${textOr(device.model, "")} #${addressOf(device)}`);
    const click = (): void => {
      notice.close();
      search(device.id);
    };
    const buttons = [{ text: say(texts.find()), class: "primary", click }];
    const notice = RED.notify(box("", texts.offerFind({ device: title })), { type: "warning", timeout: SHOWN_MS, buttons });
  });
}
