import { sleep } from "../../clock";
import { LhError } from "../../errors";
import type { Frame } from "../../protocol/frame";
import type { Job } from "../base/job";
import type { Probe } from "./probe";
import { texts } from "./texts";

export type Crossing = "entered" | "left";

const POLL_MS = 5;
/** How often it is checked that detection is still on. Seldom, so that the crossing is seen as soon as it can be. */
const DETECTION_CHECK_MS = 200;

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
    throw new LhError("COLLISION", texts.collision());
  }

  async function assertDetecting(): Promise<void> {
    if (await endpoint.ask(commands["get-level-detection"], options)) return;
    throw new LhError("DEVICE_ERROR", texts.levelDetectionOff());
  }

  probe.assertUsable();
  probe.beginWriting(job);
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
  // A board that was saved with detection on shows a restart only by forgetting a crossing.
  let wasReset = false;
  let hasCrossedOtherWay = false;
  const stopListening = probe.wrote.add(({ command, error }) => {
    wasReset ||= !error && (command === "restart" || command === "reset-level");
  });
  try {
    await assertDetecting();
    await assertNoCollision();
    job.report({ is: "armed" });
    onArmed();
    const deadline = bus.clock.now() + timeoutS * 1000;
    for (let checkedAt = bus.clock.now(); ; await sleep(bus.clock, POLL_MS, job.signal)) {
      const seen = await endpoint.ask(commands["get-level"], options);
      const crossed = seen === until || reported;
      await assertNoCollision();
      if (crossed) return;
      if (wasReset || (hasCrossedOtherWay && seen === "idle")) throw new LhError("DEVICE_ERROR", texts.levelLost());
      hasCrossedOtherWay = seen !== "idle";
      const now = bus.clock.now();
      if (now >= deadline || now - checkedAt >= DETECTION_CHECK_MS) {
        await assertDetecting();
        checkedAt = now;
      }
      if (now >= deadline) {
        throw new LhError("TIMEOUT", texts[until === "entered" ? "notEntered" : "notLeft"]({ seconds: timeoutS }));
      }
    }
  } finally {
    unsubscribe();
    stopListening();
  }
}
