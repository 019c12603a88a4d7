import { sleep } from "../../clock";
import { LhError } from "../../errors";
import type { Frame } from "../../protocol/frame";
import type { Job } from "../base/job";
import type { Probe } from "./probe";

export type Crossing = "entered" | "left";

const POLL_MS = 5;

/** Arms the level sensor and waits for the needle to cross the surface. */
export async function waitForLevel(
  probe: Probe,
  until: Crossing,
  timeoutS: number,
  job: Job,
  onArmed: () => void,
): Promise<void> {
  const { endpoint, commands, bus } = probe;
  const options = { signal: job.signal, evenIfOffline: true };

  async function assertNoCollision(): Promise<void> {
    if (!(await endpoint.ask(commands["get-limit-switch"], options))) return;
    throw new LhError("COLLISION", "the needle has hit something. Stop the axis and back it off.");
  }

  await endpoint.send(commands["set-level-detection"], true, options);
  await endpoint.ask(commands["reset-level"], options);
  // A board set to report on CAN tells of a crossing that may be over before the next poll.
  let reported = false;
  const level = endpoint.exchange(commands["get-level"], undefined);
  const wanted = commands["get-level"].result?.write(until, endpoint.wire);
  const unsubscribe = endpoint.station.unasked.add((frame: Frame) => {
    const part = frame.wire === "can" ? level.match(frame) : undefined;
    reported ||= typeof part === "object" && part.data === wanted;
  });
  try {
    await assertNoCollision();
    job.report({ is: "armed" });
    onArmed();
    const deadline = bus.clock.now() + timeoutS * 1000;
    for (;;) {
      const crossed = (await endpoint.ask(commands["get-level"], options)) === until || reported;
      await assertNoCollision();
      if (crossed) return;
      if (bus.clock.now() >= deadline) {
        const missed = `the needle has not ${until} the liquid within ${timeoutS} s`;
        throw new LhError("TIMEOUT", `${missed}. Stop the axis, and check the well and the level sensitivity.`);
      }
      await sleep(bus.clock, POLL_MS, job.signal);
    }
  } finally {
    unsubscribe();
  }
}
