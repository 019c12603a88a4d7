import type { Clock } from "../clock";

/** A gateway that has delivered nothing through this many timeouts and this long gets a new connection. */
const SILENT_GATEWAY = { misses: 3, ms: 2000 };
/** Setting up deafens an adapter for a moment, so one that has worked is spared it for a single lost frame. */
const SILENT_ADAPTER = { misses: 2, everyMs: 1000 };
/** One that has delivered nothing yet may have been booting when it was set up. */
const UNPROVEN_ADAPTER = { misses: 1, everyMs: 200 };
/** When an adapter that restarts as its port opens has booted. */
const BOOTED_MS = 2000;

export interface SilenceRemedies {
  /** Set where the link is a gateway. */
  reconnect?: () => void;
  /** Whether the link is an adapter that takes set-up commands. */
  canSetUp(): boolean;
  /** False, with nothing done, while a request is on the wire. */
  setUpAgain(): boolean;
}

/** Revives a link that has died without a sign: a gateway that rebooted, or a CAN adapter that is bus-off or booted late. */
export class SilenceWatch {
  private silence?: { since: number; misses: number; setUpAt: number };
  private heard = false;
  private cancelBootCheck?: () => void;

  constructor(
    private readonly clock: Clock,
    private readonly remedies: SilenceRemedies,
  ) {}

  noteOpen(): void {
    this.stop();
    this.silence = undefined;
    this.heard = false;
    if (!this.remedies.canSetUp()) return;
    this.cancelBootCheck = this.clock.after(BOOTED_MS, () => this.heard || this.remedies.setUpAgain());
  }

  noteData(): void {
    this.silence = undefined;
    this.heard = true;
  }

  /** A request has timed out, and no other is on the wire. */
  noteMiss(): void {
    const now = this.clock.now();
    const silence = (this.silence ??= { since: now, misses: 0, setUpAt: -Infinity });
    silence.misses++;
    if (this.remedies.canSetUp()) this.setUpIfDue();
    else if (silence.misses >= SILENT_GATEWAY.misses && now - silence.since >= SILENT_GATEWAY.ms) {
      this.remedies.reconnect?.();
    }
  }

  /** Also called before a request, which then finds a working adapter at its first try. */
  setUpIfDue(): void {
    const { silence } = this;
    if (!silence || !this.remedies.canSetUp()) return;
    const now = this.clock.now();
    const { misses, everyMs } = this.heard ? SILENT_ADAPTER : UNPROVEN_ADAPTER;
    if (silence.misses >= misses && now - silence.setUpAt >= everyMs && this.remedies.setUpAgain())
      silence.setUpAt = now;
  }

  stop(): void {
    this.cancelBootCheck?.();
  }
}
