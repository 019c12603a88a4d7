import { ask } from "../../common/editor/admin";
import { configNode } from "../../common/editor/devices";
import { SIDEBAR_ROUTES as ROUTES, type Overview } from "../api";
import { box, say } from "./parts";
import { mayWrite } from "./permission";
import { texts } from "./texts";

const SHOWN_MS = 20_000;
const SILENT_STATUSES = ["no answer", "TIMEOUT"];

/** Offers a search when a node's status first says that its device does not answer. It is offered once per deploy. */
export function offerSearches(search: (device: string) => void): void {
  const offered = new Set<string>();

  async function offerIfSilent(id: string): Promise<void> {
    // A wait that runs out is a `TIMEOUT` too.
    const { devices } = await ask<Overview>(ROUTES.overview, {});
    const device = devices.find((each) => each.id === id && each.answering === "silent");
    if (!device) return void offered.delete(id);
    const click = (): void => {
      notice.close();
      search(id);
    };
    const options = { type: "warning", timeout: SHOWN_MS, buttons: [{ text: say(texts.find()), click }] };
    const notice = RED.notify(box("", texts.offerFind({ device: device.title })), options);
  }

  RED.events.on("deploy", () => offered.clear());
  RED.comms.subscribe<{ text?: unknown }>("status/#", (topic, { text }) => {
    const device = configNode(RED.nodes.node(topic.slice("status/".length))?.device);
    if (device?.type !== "lh-device" || offered.has(device.id) || !mayWrite()) return;
    // The editor may have put the status into its own language already.
    const type = RED.nodes.getType(device.type);
    if (!SILENT_STATUSES.some((status) => text === status || text === type._(status))) return;
    offered.add(device.id);
    offerIfSilent(device.id).catch(() => offered.delete(device.id));
  });
}
