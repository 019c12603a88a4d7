import { settleWithin, systemClock } from "../../lib/clock";
import type { Pump } from "../../lib/devices/pump/pump";
import { LhError } from "../../lib/errors";
import { isBlank, refusal } from "../../lib/input/quantity";
import { readValue } from "../../lib/input/read-value";
import { DOUBTFUL_CHOICES, type DoubtfulChoice } from "../../lib/operations/transfers/resume";
import type { Runs } from "../../lib/operations/transfers/runs";
import { texts as runTexts } from "../../lib/operations/transfers/texts";
import { PUMP } from "../common/action/device-types";
import type { Message } from "../common/action/message";
import { dosingOf } from "../common/config/device-directory";
import { texts as worklistTexts } from "../worklist/texts";
import { askToResume, findWorklistNode } from "../worklist/worklist-node";
import type { Actions } from "./api";
import { onDevice, type DeviceContext, type TaskTable } from "./task-context";
import { texts } from "./texts";

/** A refusal comes before the first stroke. Later failures are in the run's state and in the history. */
const WAIT_FOR_REFUSAL_MS = 5000;

/** An editor that still shows an earlier run must not act on the present one. */
function runsOf({ node, request: { runId } }: DeviceContext<Pump>): Runs {
  const { runs } = dosingOf(node);
  const actual = runs.report?.runId;
  if (runId === undefined || actual === undefined || runId === actual) return runs;
  throw refusal(runId, "runId", worklistTexts.otherRun({ runId: actual }));
}

/** The run's own node resumes it, because the flow answers that node's hand-offs. */
async function resume(context: DeviceContext<Pump>): Promise<undefined> {
  const { RED, node, request } = context;
  const runs = runsOf(context);
  if (!runs.stored) throw new LhError("INVALID_INPUT", runTexts.noRun());
  const origin = findWorklistNode(RED, runs.stored.note.origin);
  if (!origin) throw new LhError("CONFIG", texts.worklistNodeGone());
  const choice = { type: "choice", options: DOUBTFUL_CHOICES } as const;
  const doubtful = isBlank(request.value)
    ? undefined
    : (readValue(choice, request.value, "doubtful") as DoubtfulChoice);

  let failure: Error | undefined;
  let end = (): void => undefined;
  const ended = new Promise<void>((resolve) => (end = resolve));
  const doneBefore = runs.report?.done ?? 0;
  const unsubscribe = runs.changed.add(() => {
    const { report } = runs;
    if (report?.state === "running" && report.done > doneBefore) end();
  });
  const hook = `onComplete.lh-sidebar-${RED.util.generateId()}` as const;
  RED.hooks.add(hook, (event) => {
    const { msg, node: sender, error } = event as { msg: Message; node: { id: string }; error?: Error };
    const { lh } = msg;
    if (sender.id !== origin.id || lh?.command !== "resume" || lh.device !== node.label) return;
    failure = error;
    end();
  });
  try {
    askToResume(origin, node.label, doubtful);
    await settleWithin(systemClock, WAIT_FOR_REFUSAL_MS, ended);
  } finally {
    RED.hooks.remove(hook);
    unsubscribe();
  }
  if (failure) throw failure;
  return undefined;
}

export const RUN_TASKS: TaskTable<Pick<Actions, "pause" | "resume" | "cancel">> = {
  pause: onDevice(PUMP, async (context) => void (await runsOf(context).pause()), { makesSafe: true }),
  resume: onDevice(PUMP, resume),
  cancel: onDevice(PUMP, async (context) => void (await runsOf(context).cancel(context.job)), { makesSafe: true }),
};
