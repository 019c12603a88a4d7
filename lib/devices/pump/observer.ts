import { sleep } from "../../clock";
import { hasCode, LhError } from "../../errors";
import type { Endpoint, SendOptions } from "../base/endpoint";
import type { PumpCommands } from "./commands";
import type { PumpStatus } from "./fields";
import { StallDetector } from "./stall-detector";
import type { IdleState } from "./stroke";
import { texts } from "./texts";
import { STILL_UL } from "./travel";

/** How to wait for the plunger. */
export interface ObserveOptions {
  options: SendOptions;
  /** The status alone may read idle between a mix's cycles, and says nothing of homing. */
  mix?: boolean;
  home?: boolean;
  /** Homing is the way out of an unknown state, so that must not prevent it. */
  ignoreUnknownStatus?: boolean;
  /** A stroke has been sent, and may start at any moment. */
  pending?: boolean;
  /** Called on each sign of movement. Gives the time at which it should end, if that is known. */
  onMotion?(): Promise<number | undefined>;
  /** Called after each look at the status, with the time at which it was asked for. */
  onLook?(askedAt: number): void;
}

/** A position that never holds still under an idle status is taken as it is after so many reads. */
const MOST_POSITIONS = 5;
const LONGEST_POLL_MS = 50;
/** Past its expected end, the plunger is found standing at most this share of the overrun late. */
const OVERRUN_SHARE = 1 / 8;
/** Timers are no finer than this, so the last moment before the end is spent polling. */
const TIMER_SLOP_MS = 1.5;
const MIX_PAUSE_MS = 1000;
/** Past its time, a pump that says it moves must also change its position. */
const OVERDUE_MS = { ifLengthUnknown: 6000, afterExpectedEnd: 2000 };

/** Polls until the plunger stands still. Homing is read last, so that a power cut during the other reads shows. */
export async function observeAtRest(
  endpoint: Pick<Endpoint, "bus" | "ask">,
  commands: PumpCommands,
  how: ObserveOptions,
): Promise<IdleState> {
  const { clock } = endpoint.bus;
  const { options } = how;
  const startedAt = clock.now();
  let { home, pending } = how;
  const positions: number[] = [];
  let pause: { mixLeft: number; since: number } | undefined;
  const stall = new StallDetector(how.mix);

  const readStatus = (): Promise<PumpStatus> =>
    endpoint.ask(commands["get-status"], options).catch((error: unknown) => {
      if (how.ignoreUnknownStatus && hasCode(error, "DEVICE_ERROR")) return "idle";
      throw error;
    });

  for (;;) {
    const askedAt = clock.now();
    const mixLeft = how.mix ? await endpoint.ask(commands["get-mix-remaining"], options) : 0;
    const isHoming = home && (await endpoint.ask(commands["get-home-status"], options)) === "homing";
    const status = isHoming ? "moving" : await readStatus();
    how.onLook?.(askedAt);
    if (status === "moving") pause = undefined;
    else if (pause?.mixLeft !== mixLeft) pause = { mixLeft, since: clock.now() };
    const betweenCycles = mixLeft > 0 && status === "idle" && askedAt - (pause?.since ?? askedAt) < MIX_PAUSE_MS;
    if (status !== "moving" && !betweenCycles) {
      const volume = await endpoint.ask(commands["get-volume"], options);
      // A pending stroke may begin just after the look at the status, with this read in mid-travel.
      const isSteady = Math.abs(volume.held - (positions.at(-1) ?? Infinity)) <= STILL_UL;
      if (pending && !isSteady && positions.push(volume.held) < MOST_POSITIONS) continue;
      const homing = await endpoint.ask(commands["get-home-status"], options);
      if (homing !== "homing") return { homing, status, mixLeft, ...volume };
      home = true;
    }
    pending = false;

    const endsAt = await how.onMotion?.();
    const { ifLengthUnknown, afterExpectedEnd } = OVERDUE_MS;
    if (clock.now() > (endsAt === undefined ? startedAt + ifLengthUnknown : endsAt + afterExpectedEnd)) {
      const { held } = await endpoint.ask(commands["get-volume"], options);
      if (stall.hasStalled(held, mixLeft, clock.now())) throw new LhError("TIMEOUT", texts.stalled());
    }
    const leadMs = (endsAt ?? startedAt) - clock.now();
    const pauseMs = leadMs > 0 ? leadMs - TIMER_SLOP_MS : -leadMs * OVERRUN_SHARE;
    await sleep(clock, Math.floor(Math.min(pauseMs, LONGEST_POLL_MS)), options.signal);
  }
}
