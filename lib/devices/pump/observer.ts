import { sleep } from "../../clock";
import { hasCode, LhError } from "../../errors";
import type { Endpoint, SendOptions } from "../base/endpoint";
import type { PumpCommands } from "./commands";
import type { PumpStatus } from "./fields";
import type { IdleState } from "./stroke";

export interface Watching {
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
}

const LONGEST_POLL_MS = 50;
/** Past its expected end, the plunger is found standing at most this share of the overrun late. */
const OVERRUN_SHARE = 1 / 8;
/** Timers are no finer than this, so the last moment before the end is spent polling. */
const TIMER_SLOP_MS = 1.5;
const MIX_PAUSE_MS = 1000;
/** Past its time, a pump that says it moves must also change its position. */
const STALL = { afterUnknownMs: 20_000, afterExpectedMs: 2000, stillMs: 3000 };

/** Polls until the plunger stands still. Homing is read last, so that a power cut during the other reads shows. */
export async function observeAtRest(
  endpoint: Endpoint,
  commands: PumpCommands,
  watching: Watching,
): Promise<IdleState> {
  const { clock } = endpoint.bus;
  const { options } = watching;
  const startedAt = clock.now();
  let { home, pending } = watching;
  let firstHeld: number | undefined;
  let pause: { mixLeft: number; since: number } | undefined;
  let progress = { position: "", at: startedAt };

  const readStatus = (): Promise<PumpStatus> =>
    endpoint.ask(commands["get-status"], options).catch((error: unknown) => {
      if (watching.ignoreUnknownStatus && hasCode(error, "DEVICE_ERROR")) return "idle";
      throw error;
    });

  for (;;) {
    const askedAt = clock.now();
    const mixLeft = watching.mix ? await endpoint.ask(commands["get-mix-remaining"], options) : 0;
    const isHoming = home && (await endpoint.ask(commands["get-home-status"], options)) === "homing";
    const status = isHoming ? "moving" : await readStatus();
    if (status === "moving") pause = undefined;
    else if (pause?.mixLeft !== mixLeft) pause = { mixLeft, since: clock.now() };
    const betweenCycles = mixLeft > 0 && status === "idle" && askedAt - (pause?.since ?? askedAt) < MIX_PAUSE_MS;
    if (status !== "moving" && !betweenCycles) {
      const volume = await endpoint.ask(commands["get-volume"], options);
      // A pending stroke may begin and end between two looks at the status, with this read in mid-travel.
      if (pending && volume.held !== firstHeld) {
        pending = firstHeld === undefined;
        firstHeld = volume.held;
        continue;
      }
      const homing = await endpoint.ask(commands["get-home-status"], options);
      if (homing !== "homing") return { homing, status, mixLeft, ...volume };
      home = true;
    }
    pending = false;

    const endsAt = await watching.onMotion?.();
    const patienceMs = endsAt === undefined ? STALL.afterUnknownMs : 2 * (endsAt - startedAt) + STALL.afterExpectedMs;
    if (clock.now() - startedAt > patienceMs) {
      const position = `${(await endpoint.ask(commands["get-volume"], options)).held} ${mixLeft}`;
      if (position !== progress.position) progress = { position, at: clock.now() };
      if (clock.now() - progress.at > STALL.stillMs) {
        throw new LhError("TIMEOUT", "it keeps saying that it moves, but its position does not change. Restart it.");
      }
    }
    const leadMs = (endsAt ?? startedAt) - clock.now();
    const pauseMs = leadMs > 0 ? leadMs - TIMER_SLOP_MS : -leadMs * OVERRUN_SHARE;
    await sleep(clock, Math.floor(Math.min(pauseMs, LONGEST_POLL_MS)), options.signal);
  }
}
