import { Bench } from "./bench";
import { offerSearches } from "./offer-search";
import { say } from "./parts";
import { TAB } from "./room";
import { stopAll } from "./stop-button";
import { texts } from "./texts";

/** Adds the tab once the device node is registered, since the tab shares that node's texts and routes. */
export function addSidebar(): void {
  RED.events.on("registry:node-type-added", (type: string) => {
    if (type !== "lh-device" || RED.sidebar.containsTab(TAB)) return;
    const bench = new Bench();
    const title = say(texts.title());
    const action = `${TAB}:show-sidebar`;
    RED.actions.add(action, () => RED.sidebar.show(TAB), { label: title });
    RED.actions.add(`${TAB}:stop-all`, () => void stopAll(), { label: `${title}: ${say(texts.stopAll())}` });
    RED.sidebar.addTab({
      id: TAB,
      name: title,
      label: title,
      iconClass: "fa fa-flask",
      content: bench.element,
      action,
      pinned: true,
      // So that Stop is in reach while a form is open.
      enableOnEdit: true,
    });
    offerSearches((device) => {
      RED.sidebar.show(TAB);
      bench.search(device);
    });
  });
}
