import type { EventEmitter } from "node:events";
import { deployError } from "../../../lib/devices/base/job";
import { LhError } from "../../../lib/errors";
import { Listeners } from "../../../lib/listeners";
import { texts } from "./texts";

interface FlowsEvent {
  config: unknown;
}

/**
 * Follows the flows as they stop and start, and tells a deploy from a shutdown (SIGTERM, SIGINT or Stop flows).
 * Node-RED does not say which it is. But a deploy or a restart of the flows replaces the configuration before it
 * stops them, whereas a shutdown stops the very configuration that was started.
 */
export class Lifecycle {
  /** `stopping` lasts from the first node that closes until the flows start again. */
  phase: "starting" | "running" | "stopping" = "starting";
  isShutdown = false;
  /** All flows run. */
  readonly started = new Listeners();
  /** A shutdown begins, and no node has closed yet. Messages are cancelled first, so that none undoes a switch-off. */
  readonly cancelForShutdown = new Listeners();
  readonly switchOffForShutdown = new Listeners();
  private startedConfig?: unknown;

  constructor(events: EventEmitter) {
    events.on("flows:starting", ({ config }: FlowsEvent) => {
      this.startedConfig = config;
      this.phase = "starting";
      this.isShutdown = false;
    });
    events.on("flows:started", () => {
      this.phase = "running";
      this.started.emit();
    });
    events.on("flows:stopping", ({ config }: FlowsEvent) => {
      this.phase = "stopping";
      this.isShutdown = config === this.startedConfig;
      if (!this.isShutdown) return;
      this.cancelForShutdown.emit();
      this.switchOffForShutdown.emit();
    });
  }

  /** The error for work that is cut short because its nodes close. */
  interruption(): LhError {
    return this.isShutdown ? new LhError("CANCELLED", texts.shutdown()) : deployError();
  }
}
