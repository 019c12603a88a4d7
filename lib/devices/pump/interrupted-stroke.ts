import { hasCode } from "../../errors";
import type { Job } from "../base/job";
import { persistentOptions } from "./attempts";
import { isOtherSize } from "./checked-endpoint";
import { observeAtRest } from "./observer";
import { faultAfter, isUntouched } from "./recovery";
import { isHomed, type IdleState } from "./stroke";
import type { Settlement, StrokeIntent } from "./stroke-hooks";
import type { StrokeRunner } from "./stroke-runner";

/** Finds out, without moving anything, what became of a stroke whose end nobody saw. No other may have run since. */
export async function settleInterrupted(runner: StrokeRunner, intent: StrokeIntent, job: Job): Promise<Settlement> {
  const { endpoint, plunger, travel } = runner;
  const { stroke, before } = intent;
  const options = persistentOptions(endpoint.bus, job.signal);
  let wasSeenMoving = false;
  let after: IdleState;
  plunger.noteSent();
  try {
    after = await plunger.waitForRest(job.signal, false, () => (wasSeenMoving = true));
  } catch (error) {
    if (!hasCode(error, "CONFIG")) throw error;
    return { is: "unknown", after: await observeAtRest(endpoint.unchecked, endpoint.commands, { options }) };
  }

  if (!isHomed(after) || after.status === "collision" || isOtherSize(before, after)) return { is: "unknown", after };
  if (stroke.name !== "mix" && !wasSeenMoving && isUntouched(before, after)) return { is: "not-started", after };
  const evidence = { stroke, before, after, wasSeenMoving, couldBeMissed: () => Promise.resolve(false) };
  const problem = faultAfter(intent, after) ?? (await travel.check(evidence, options)).problem;
  return { is: problem ? "unknown" : "finished", after };
}
