import type { ModelInfo } from "../../common/admin/api";
import { configNode } from "../../common/editor/devices";
import { button } from "../../common/editor/widgets";
import type { Detail, DeviceView } from "../api";
import { findView } from "./find-view";
import { heaterView } from "./heater-view";
import { historyView } from "./history-view";
import { box, hint, redraw, say, type View } from "./parts";
import { pumpView } from "./pump-view";
import { reveal } from "./room";
import { settingsView } from "./settings-view";
import { texts } from "./texts";
import { toolsView } from "./tools-view";
import { worklistView } from "./worklist-view";

const OLD_READING_MS = 5000;

type Tab = "control" | "worklist" | "settings" | "history" | "tools";

function viewsOf(id: string, model: ModelInfo | undefined): [Tab, View][] {
  if (!model) return [];
  const own: [Tab, View][] = model.capabilities.includes("strokes")
    ? [
        ["control", pumpView(id, model)],
        ["worklist", worklistView(id)],
      ]
    : [["control", heaterView(id, model)]];
  return [...own, ["settings", settingsView(id, model)], ["history", historyView(id)], ["tools", toolsView(id, model)]];
}

/** One device with its tabs. It is kept while another is shown, so that no outcome is lost. */
export class DevicePanel {
  readonly element: JQuery;
  readonly find: ReturnType<typeof findView>;
  private readonly title = box("");
  private readonly problem = box("lh-sb-bad");
  private readonly trouble: JQuery;
  private readonly age = hint("").addClass("lh-sb-age");
  private current?: View;

  constructor(id: string, model: ModelInfo | undefined, refresh: () => void) {
    this.find = findView(id);
    this.trouble = box("lh-sb-trouble", this.problem, this.find.element).hide();
    const edit = button("pencil")
      .addClass("red-ui-button-small")
      .attr({ title: say(texts.editDevice()), "aria-label": say(texts.editDevice()) })
      .toggle(configNode(id) !== undefined)
      .on("click", () => RED.editor.editConfig("", "lh-device", id));
    const views = viewsOf(id, model);
    const tabs = views.map(([name, view]) => {
      const tab = $('<button type="button" role="tab">').text(say(texts[name]()));
      return tab.on("click", () => {
        tab.attr("aria-selected", "true").siblings().attr("aria-selected", "false");
        for (const [, other] of views) other.element.toggle(other === view);
        this.current = view;
        view.shown?.();
        reveal(this.element);
        refresh();
      });
    });
    const strip = box("lh-sb-tabs", ...tabs).attr("role", "tablist");
    const pages = views.map(([, view]) => view.element);
    this.element = box("", box("lh-sb-title", this.title, this.age, edit), this.trouble, strip, ...pages);
    tabs[0]?.trigger("click");
  }

  get wants(): string | undefined {
    return this.current?.wants?.();
  }

  update(device: DeviceView, detail: Detail | undefined, all: DeviceView[]): void {
    const { title, model = "", address = "–", simulated, problem, answering, ageMs = 0 } = device;
    redraw(this.title, [title, model, address, simulated], () => [
      box("lh-sb-name", title, simulated ? box("lh-sb-badge lh-sb-simulated", texts.simulated()) : undefined),
      hint(texts.placeOf({ model, address })),
    ]);
    const isMissing = answering === "silent" || problem?.code === "TIMEOUT" || problem?.code === "BAD_REPLY";
    // A search closes the port for a moment, and must stay in view meanwhile.
    const isSearching = this.find.element.find(".fa-spin").length > 0;
    if (!isSearching) {
      this.problem.text(problem?.message ?? say(texts.offerFind({ device: title })));
      this.trouble.toggle(isMissing || problem !== undefined);
      this.find.element.toggle(isMissing);
    }
    this.age.text(ageMs > OLD_READING_MS ? say(texts.readAgo({ seconds: Math.round(ageMs / 1000) })) : "");
    this.current?.update?.(device, detail, all);
  }
}
