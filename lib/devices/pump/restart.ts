import { sleep } from "../../clock";
import { hasCode, LhError } from "../../errors";
import type { SendOptions } from "../base/endpoint";
import { persistentOptions } from "./attempts";
import type { CheckedEndpoint } from "./checked-endpoint";
import type { PlungerTracker } from "./plunger-tracker";
import { texts } from "./texts";

const HALT_TRIES = 3;
/** A pump may go on answering for a moment after it has acknowledged a restart. */
const RESTART = { showsWithinMs: 1000, pollMs: 50 };
const URGENT = { priority: "stop" } as const;

/** Restarts the pump, and reads back that it stands still and is not homed. */
export async function restart(endpoint: CheckedEndpoint, options: SendOptions): Promise<void> {
  const { commands } = endpoint;
  const wasHomed = (await endpoint.ask(commands["get-home-status"], options)) === "homed";
  try {
    await endpoint.ask(commands.restart, options);
  } catch (error) {
    // Only the reply may have been lost, which the loss of the homing shows.
    if (!wasHomed || !hasCode(error, "TIMEOUT", "BAD_REPLY")) throw error;
    return confirmRestart(endpoint, options).catch(() => Promise.reject(error));
  }
  await confirmRestart(endpoint, options);
}

/** Ends any stroke at once. There is no stop command, so a moving pump is restarted. */
export async function halt(endpoint: CheckedEndpoint, plunger: PlungerTracker): Promise<void> {
  for (let tries = 1; plunger.mayBeStarting || (await mayBeMoving(endpoint, plunger)); tries++) {
    try {
      await endpoint.ask(endpoint.commands.restart, URGENT);
    } catch (error) {
      if (tries === HALT_TRIES || hasCode(error, "CONFIG")) throw error;
      continue;
    }
    try {
      return await confirmRestart(endpoint, URGENT);
    } catch (error) {
      if (tries === HALT_TRIES || !hasCode(error, "DEVICE_ERROR")) throw error;
    }
  }
}

async function confirmRestart(endpoint: CheckedEndpoint, { signal, priority }: SendOptions): Promise<void> {
  const { bus, commands } = endpoint;
  const options = { ...persistentOptions(bus), priority: priority ?? "stroke" };
  const deadline = bus.clock.now() + RESTART.showsWithinMs;
  const hasRestarted = async (): Promise<boolean> =>
    ["not-homed", "failed"].includes(await endpoint.ask(commands["get-home-status"], options)) &&
    (await endpoint.ask(commands["get-status"], options)) !== "moving";
  const unconfirmed = (cause: unknown): never => {
    throw hasCode(cause, "TIMEOUT") ? new LhError("TIMEOUT", texts.silentAfterRestart({ cause }), { cause }) : cause;
  };
  while (!(await hasRestarted().catch(unconfirmed))) {
    if (bus.clock.now() >= deadline) throw new LhError("DEVICE_ERROR", texts.notRestarted());
    await sleep(bus.clock, RESTART.pollMs, signal);
  }
}

async function mayBeMoving(endpoint: CheckedEndpoint, plunger: PlungerTracker): Promise<boolean> {
  const { commands } = endpoint;
  try {
    return (
      (await endpoint.ask(commands["get-status"], URGENT)) === "moving" ||
      (await endpoint.ask(commands["get-home-status"], URGENT)) === "homing" ||
      (!plunger.isAtRest && (await endpoint.ask(commands["get-mix-remaining"], URGENT)) > 0)
    );
  } catch (error) {
    if (hasCode(error, "CONFIG")) throw error;
    return !plunger.isAtRest;
  }
}
