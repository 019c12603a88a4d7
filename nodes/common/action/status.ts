import type { Node, NodeStatusFill } from "node-red";
import type { Bus } from "../../../lib/bus/bus";
import { Device } from "../../../lib/devices/base/device";
import type { Progress } from "../../../lib/devices/base/job";
import { Pump } from "../../../lib/devices/pump/pump";
import { hasCode, LhError } from "../../../lib/errors";
import type { Checked } from "../checked";
import type { Setup } from "../register";
import type { StatusText } from "./status-texts";
import { texts } from "./texts";

interface Shown {
  fill: NodeStatusFill;
  shape: "dot" | "ring";
  text: string;
  /** What the status tells of, where that can change while no message passes through the node. */
  about?: "link" | "waiting" | "reservation";
}

/** A change of colour shows at once. A change of text alone shows at most this often. */
const TEXT_UPDATE_MS = 200;
const LONGEST_TEXT = 19;
const LONGEST_READING = 48;

/** The status under a node: the state of its link and device, the progress of its work, and its last outcome. */
export class Status {
  private readonly node: Node;
  private shown?: Shown;
  private latest?: Shown;
  private throttle?: NodeJS.Timeout;
  private bus?: Bus;
  private device?: Device;
  private showsConfigError = false;
  private subscriptions: (() => void)[] = [];

  constructor(private readonly setup: Setup) {
    this.node = setup.node;
  }

  /** Shows the state of a bus, or of a device and its bus, now and as it changes. */
  follow(subject: Bus | Device): void {
    if (subject === (this.device ?? this.bus)) return;
    this.unfollow();
    const device = (this.device = subject instanceof Device ? subject : undefined);
    this.bus = subject instanceof Device ? subject.bus : subject;
    this.subscriptions.push(this.bus.stateChanged.add(() => this.link()));
    if (device)
      this.subscriptions.push(device.answeringChanged.add(() => this.latest?.about === "link" && this.link()));
    if (device instanceof Pump) this.subscriptions.push(device.reservationChanged.add(() => this.updateHolder()));
    this.link();
  }

  /** Shows what a deploy has made of the node's config nodes: their error, or else their state. */
  showConfig({ value: subject, error }: Checked<Bus | Device | undefined>): void {
    if (error || (!subject && this.bus?.state.is === "closed")) this.unfollow();
    if (error) this.failure(error);
    else if (subject) this.follow(subject);
    else if (this.showsConfigError || (!this.bus && this.latest?.about)) {
      this.shown = this.latest = undefined;
      this.node.status({});
    }
    this.showsConfigError = error !== undefined;
  }

  progress(progress: Progress): void {
    if (progress.is !== "waiting") this.set({ fill: "blue", shape: "dot", text: describe(progress) });
    else this.set({ fill: "blue", shape: "ring", text: this.holderText() ?? progress.is, about: "waiting" });
  }

  success(value?: unknown, unit?: string, fill: "green" | "yellow" = "green"): void {
    const isPlain = ["number", "string", "boolean"].includes(typeof value);
    const text = isPlain ? `${String(value)}${unit ? ` ${unit}` : ""}` : ("done" satisfies StatusText);
    this.set({ fill, shape: "dot", text: text.slice(0, LONGEST_TEXT) });
  }

  /** Shows a watch's reading. One of several parts shows them all, since "done" would say nothing. */
  reading(value: unknown, unit?: string): void {
    if (typeof value !== "object" || value === null) return this.success(value, unit);
    const parts = Object.entries(value).map(([name, part]) => `${name} ${JSON.stringify(part).replaceAll('"', "")}`);
    const text = parts.join(", ");
    this.set({
      fill: "green",
      shape: "dot",
      text: text.length > LONGEST_READING ? `${text.slice(0, LONGEST_READING - 1)}…` : text,
    });
  }

  /** Shows who holds the pump and how to free it, until it is free. */
  reservation(): void {
    const text = this.holderText();
    if (text) this.set({ fill: "blue", shape: "dot", text, about: "reservation" });
    else this.success();
  }

  /** While the link is down, its cause says more than a code. */
  failure(error: unknown): void {
    const state = this.bus?.state;
    if (state?.is === "down" && hasCode(error, state.error.code, "CANCELLED")) return this.link();
    this.set({ fill: "red", shape: "dot", text: error instanceof LhError ? error.code : "ERROR" });
  }

  plain(fill: NodeStatusFill, text: StatusText): void {
    this.set({ fill, shape: "ring", text });
  }

  close(): void {
    this.unfollow();
    clearTimeout(this.throttle);
  }

  private unfollow(): void {
    for (const unsubscribe of this.subscriptions.splice(0)) unsubscribe();
    this.bus = this.device = undefined;
  }

  private holderText(): string | undefined {
    const holder = this.device instanceof Pump ? this.device.reservation?.holder : undefined;
    return holder && texts.reservedBy({ holder }).in(this.setup.state.language);
  }

  private updateHolder(): void {
    if (this.latest?.about === "waiting") this.progress({ is: "waiting" });
    if (this.latest?.about === "reservation") this.reservation();
  }

  /** An open port says nothing of the device, so `connected` waits for its first answer. */
  private link(): void {
    const show = (fill: NodeStatusFill, text: StatusText): void =>
      this.set({ fill, shape: "ring", text, about: "link" });
    const state = this.bus?.state;
    if (state?.is === "down") return show("red", state.hint);
    if (state?.is === "connecting") return show("yellow", "connecting");
    if (state?.is !== "open") return;
    const presence = this.device?.answering;
    if (presence === "silent") show("red", "no answer");
    else if (this.bus?.simulated) show("green", "simulated");
    else show("green", presence === "answers" ? "connected" : "port open");
  }

  private set(status: Shown): void {
    this.latest = status;
    if (!this.throttle || status.fill !== this.shown?.fill || status.fill === "red") this.flush();
  }

  private flush(): void {
    const { latest, shown } = this;
    if (!latest || (latest.text === shown?.text && latest.fill === shown.fill && latest.shape === shown.shape)) return;
    this.shown = latest;
    this.node.status({ fill: latest.fill, shape: latest.shape, text: latest.text });
    this.throttle ??= setTimeout(() => {
      this.throttle = undefined;
      this.flush();
    }, TEXT_UPDATE_MS).unref();
  }
}

function describe(progress: Progress): string {
  switch (progress.is) {
    case "temperature":
      return `${progress.measured} → ${progress.target} °C`;
    case "steps":
      return `${progress.done}/${progress.of}${progress.waitsFor ? ` → ${progress.waitsFor}` : ""}`.slice(
        0,
        LONGEST_TEXT,
      );
    case "moving":
      return progress.share === undefined ? progress.is : `${Math.round(100 * progress.share)}%`;
    default:
      return progress.is satisfies StatusText;
  }
}
