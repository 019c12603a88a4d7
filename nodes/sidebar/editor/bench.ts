import { ask } from "../../common/editor/admin";
import { knownModels } from "../../common/editor/devices";
import { SIDEBAR_ROUTES as ROUTES, type Overview, type OverviewRequest } from "../api";
import { addView } from "./add-view";
import { DeviceList } from "./device-list";
import { DevicePanel } from "./device-panel";
import { EDITED } from "./flow-edits";
import { box, plainButton, say } from "./parts";
import { followLogin, needingWrite } from "./permission";
import { makeRoom, reveal } from "./room";
import { stopButton } from "./stop-button";
import { reasonOf } from "./tasks";
import { texts } from "./texts";

const POLL_MS = 500;
/** After this long without an overview, what is shown is marked as out of date. */
const STALE_MS = 5000;

/** All that is in the sidebar's tab. */
export class Bench {
  readonly element: JQuery;
  private readonly list = new DeviceList((id) => this.choose(id));
  private readonly adding = addView((id) => this.choose(id));
  private readonly panels = new Map<string, DevicePanel>();
  private readonly body = box("");
  private readonly notice = box("lh-sb-notice lh-sb-bad").hide();
  private readonly deployOffer: JQuery;
  private overview?: Overview;
  private chosen?: string;
  private searchFor?: string;
  private isAdding = false;
  private askedAt?: number;

  constructor() {
    const add = needingWrite(plainButton("plus", texts.add()));
    add.on("click", () => this.showAdding(!this.isAdding));
    const deploy = plainButton("play", texts.deploy()).addClass("lh-sb-primary");
    deploy.on("click", () => RED.actions.invoke("core:deploy-flows"));
    this.deployOffer = box("lh-sb-notice lh-sb-pair", box("", texts.undeployed()), deploy).hide();
    RED.events.on(EDITED, () => this.deployOffer.show());
    RED.events.on("workspace:dirty", ({ dirty }: { dirty: boolean }) => dirty || this.deployOffer.hide());
    const readOnly = box("lh-sb-notice", texts.readOnly());
    const page = box("lh-sb-page", this.list.element, this.adding.element.hide(), this.body);
    this.element = box("lh-sb", box("lh-sb-top", stopButton(), add), readOnly, this.notice, this.deployOffer, page);
    followLogin(this.element, readOnly);
    window.setInterval(() => void this.refresh(), POLL_MS);
  }

  /** Shows the device and looks for it. */
  search(id: string): void {
    this.searchFor = id;
    this.choose(id);
  }

  private get isVisible(): boolean {
    const { width = 0, height = 0, left = 0 } = this.element[0]?.getBoundingClientRect() ?? {};
    return !document.hidden && width > 0 && height > 0 && left < window.innerWidth;
  }

  private choose(id: string | undefined): void {
    this.chosen = id;
    this.showAdding(false);
    void this.refresh();
  }

  private showAdding(isAdding: boolean): void {
    this.isAdding = isAdding;
    if (this.overview) this.show({ ...this.overview, detail: undefined });
    reveal(isAdding ? this.adding.element : this.body);
  }

  private async refresh(): Promise<void> {
    if (!this.isVisible || knownModels().length === 0) return;
    makeRoom(this.element);
    if (this.askedAt !== undefined) {
      if (performance.now() - this.askedAt > STALE_MS) this.markStale(reasonOf({}));
      return;
    }
    this.askedAt = performance.now();
    const request: OverviewRequest = { device: this.chosen, view: this.panelOf(this.chosen)?.wants };
    const overview = await ask<Overview>(ROUTES.overview, request).catch((failure: unknown) =>
      this.markStale(reasonOf(failure)),
    );
    this.askedAt = undefined;
    if (!overview) return;
    this.notice.hide();
    this.element.removeClass("lh-sb-stale");
    const isAsAsked = request.view === this.panelOf(this.chosen)?.wants;
    this.show(isAsAsked ? overview : { ...overview, detail: undefined });
  }

  private markStale(cause: string): undefined {
    this.notice.text(say(texts.stale({ cause }))).show();
    this.element.addClass("lh-sb-stale");
    return undefined;
  }

  private show(overview: Overview): void {
    const { devices, detail } = (this.overview = overview);
    const device = devices.find(({ id }) => id === this.chosen) ?? (this.chosen ? undefined : devices[0]);
    // A deploy takes the devices away for a moment. Another must not take the place of the chosen one under the pointer.
    if (device) this.chosen = device.id;
    else if (this.chosen && !RED.nodes.node(this.chosen)) this.chosen = undefined;
    const adds = this.isAdding || (devices.length === 0 && !this.chosen && !this.deployOffer.is(":visible"));
    if (adds && !this.adding.element.is(":visible")) this.adding.shown?.();
    this.adding.element.toggle(adds);
    this.list.update(overview, adds ? undefined : device?.id);
    const panel = adds ? undefined : this.panelOf(device?.id);
    for (const other of this.panels.values()) other.element.toggle(other === panel);
    if (!device || !panel) return;
    panel.update(device, detail?.device === device.id ? detail : undefined, devices);
    if (this.searchFor === device.id) panel.find.start();
    this.searchFor = undefined;
  }

  private panelOf(id: string | undefined): DevicePanel | undefined {
    const device = this.overview?.devices.find((each) => each.id === id);
    if (!device) return undefined;
    const key = `${device.id} ${device.model}`;
    const known = this.panels.get(key);
    if (known) return known;
    const model = knownModels().find((each) => each.model === device.model);
    const panel = new DevicePanel(device.id, model, () => window.setTimeout(() => void this.refresh()));
    this.panels.set(key, panel);
    this.body.append(panel.element);
    return panel;
  }
}
