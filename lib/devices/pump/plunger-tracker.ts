import { sleep } from "../../clock";
import { strokeOptions } from "./attempts";
import type { CheckedEndpoint } from "./checked-endpoint";
import { observeAtRest } from "./observer";
import type { IdleState } from "./stroke";

/** How long a stroke may take to show, once the pump has it. */
export const START_MS = 250;
/** A stroke that follows this soon starts from the status and position that were read at the last one's end. */
const BACK_TO_BACK_MS = 20;

/** Knows between strokes whether the plunger stands still, and waits until it does. */
export class PlungerTracker {
  /** Whether the last that was seen of the pump was a stroke's end. If not, it may be doing anything. */
  isAtRest = false;
  private lastEnd?: { state: IdleState; at: number; epoch: number };
  /** Until then, a stroke that was sent and not seen yet may still start, whatever the status says. */
  private startsBy = -Infinity;

  constructor(private readonly endpoint: CheckedEndpoint) {}

  get mayBeStarting(): boolean {
    return this.endpoint.bus.clock.now() < this.startsBy;
  }

  noteSent(): void {
    const { bus } = this.endpoint;
    this.isAtRest = false;
    this.startsBy = bus.clock.now() + bus.latestReplyMs + START_MS;
  }

  /** The stroke has been seen to move, or has its verdict. */
  noteShown(): void {
    this.startsBy = -Infinity;
  }

  /** `state` is left out where the next stroke must read it again. */
  noteEnd(state?: IdleState): void {
    const { clock, epoch } = this.endpoint.bus;
    this.isAtRest = true;
    this.lastEnd = state && { state, at: clock.now(), epoch };
  }

  forgetLastEnd(): void {
    this.lastEnd = undefined;
  }

  /** Gives an interrupted stroke its time to start. Once a later request is answered, the pump has it. */
  async waitOutStart(signal?: AbortSignal): Promise<void> {
    if (!this.mayBeStarting) return;
    const { bus, unchecked, commands } = this.endpoint;
    await unchecked.ask(commands["get-home-status"], strokeOptions(bus, signal));
    this.startsBy = Math.min(this.startsBy, bus.clock.now() + START_MS);
    await sleep(bus.clock, this.startsBy - bus.clock.now(), signal);
  }

  async waitForRest(signal: AbortSignal, beforeHoming = false, onMotion?: () => void): Promise<IdleState> {
    const { endpoint } = this;
    await this.waitOutStart(signal);
    const unsure = !this.isAtRest;
    this.isAtRest = false;
    const state = await observeAtRest(endpoint, endpoint.commands, {
      options: strokeOptions(endpoint.bus, signal),
      mix: unsure,
      home: unsure,
      ignoreUnknownStatus: beforeHoming,
      onMotion: () => Promise.resolve(void onMotion?.()),
    });
    this.isAtRest = true;
    return state;
  }

  /** Between two of our strokes only a restart changes the pump, and asking for its homing shows that. */
  async stateJustRead(signal: AbortSignal): Promise<IdleState | undefined> {
    const { endpoint, lastEnd } = this;
    const { bus } = endpoint;
    this.lastEnd = undefined;
    if (lastEnd?.epoch !== bus.epoch || !this.isAtRest || bus.clock.now() - lastEnd.at > BACK_TO_BACK_MS) {
      return undefined;
    }
    const homing = await endpoint.ask(endpoint.commands["get-home-status"], strokeOptions(bus, signal));
    return homing === "homed" ? lastEnd.state : undefined;
  }
}
