import type { Node, NodeStatusFill } from "node-red";
import type { Bus } from "../../../lib/bus/bus";
import type { LinkState } from "../../../lib/bus/connection";
import type { Progress } from "../../../lib/devices/base/job";
import { hasCode, LhError } from "../../../lib/errors";
import type { Checked } from "../checked";
import type { StatusText } from "./status-texts";

interface Shown {
  fill: NodeStatusFill;
  shape: "dot" | "ring";
  text: string;
}

/** A change of colour shows at once. A change of text alone shows at most this often. */
const TEXT_UPDATE_MS = 200;
const LONGEST_TEXT = 19;

/** The status under a node: the state of its link, the progress of its work, and its last outcome. */
export class Status {
  private shown?: Shown;
  private latest?: Shown;
  private throttle?: NodeJS.Timeout;
  private bus?: Bus;
  private showsConfigError = false;
  private unsubscribe?: () => void;

  constructor(private readonly node: Node) {}

  /** Shows the state of the bus's link, now and as it changes. */
  follow(bus: Bus): void {
    if (bus === this.bus) return;
    this.unsubscribe?.();
    this.bus = bus;
    this.unsubscribe = bus.stateChanged.add((state) => this.link(state));
    this.link(bus.state);
  }

  /** Shows what a deploy has made of the node's config nodes: their error, or the state of their bus. */
  showConfig({ value: bus, error }: Checked<Bus | undefined>): void {
    if (error || (!bus && this.bus?.state.is === "closed")) {
      this.unsubscribe?.();
      this.bus = undefined;
    }
    if (error) this.failure(error);
    else if (bus) this.follow(bus);
    else if (this.showsConfigError) {
      this.shown = this.latest = undefined;
      this.node.status({});
    }
    this.showsConfigError = error !== undefined;
  }

  progress(progress: Progress): void {
    this.set({ fill: "blue", shape: progress.is === "waiting" ? "ring" : "dot", text: describe(progress) });
  }

  success(value?: unknown, unit?: string, fill: "green" | "yellow" = "green"): void {
    const isPlain = ["number", "string", "boolean"].includes(typeof value);
    const text = isPlain ? `${String(value)}${unit ? ` ${unit}` : ""}` : ("done" satisfies StatusText);
    this.set({ fill, shape: "dot", text: text.slice(0, LONGEST_TEXT) });
  }

  /** While the link is down, its cause says more than a code. */
  failure(error: unknown): void {
    const state = this.bus?.state;
    if (state?.is === "down" && hasCode(error, state.error.code, "CANCELLED")) return this.link(state);
    this.set({ fill: "red", shape: "dot", text: error instanceof LhError ? error.code : "ERROR" });
  }

  plain(fill: NodeStatusFill, text: StatusText): void {
    this.set({ fill, shape: "ring", text });
  }

  close(): void {
    this.unsubscribe?.();
    clearTimeout(this.throttle);
  }

  private link(state: LinkState): void {
    if (state.is === "down") this.set({ fill: "red", shape: "ring", text: state.hint });
    else if (state.is === "open") this.plain("green", "connected");
    else if (state.is === "connecting") this.plain("yellow", "connecting");
  }

  private set(status: Shown): void {
    this.latest = status;
    if (!this.throttle || status.fill !== this.shown?.fill || status.fill === "red") this.flush();
  }

  private flush(): void {
    const { latest, shown } = this;
    if (!latest || (latest.text === shown?.text && latest.fill === shown.fill && latest.shape === shown.shape)) return;
    this.shown = latest;
    this.node.status({ ...latest });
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
      return `${progress.done}/${progress.of}`;
    case "moving":
      return progress.share === undefined ? progress.is : `${Math.round(100 * progress.share)}%`;
    default:
      return progress.is satisfies StatusText;
  }
}
