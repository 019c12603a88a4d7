import type { Pump } from "../../lib/devices/pump/pump";
import { isBlank } from "../../lib/input/quantity";
import { readValue } from "../../lib/input/read-value";
import type { RunReport } from "../../lib/operations/transfers/report";
import type { Outcome } from "../common/action/action";
import { deviceAction, type DeviceRequest } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";
import type { Effect } from "../common/action/guards";
import { copyOf } from "../common/action/hand-off";
import { dosingOf } from "../common/config/device-directory";
import { ACTIONS, PROPERTIES, type WorklistAction } from "./properties";
import { RunCommands } from "./run-commands";
import { OUTPUTS, senderOf, sendOn } from "./worklist-node";

/** A pause must always get through. A retained cancel would end each run that it met. */
const EFFECTS: Record<WorklistAction, Effect> = {
  run: "stroke",
  resume: "stroke",
  check: "read",
  pause: "shutoff",
  cancel: "write",
};

export = deviceAction("lh-worklist", PUMP, (setup) => {
  const { RED, node, properties } = setup;
  const values = properties.read(PROPERTIES);
  const commands = new RunCommands(setup, values);

  function actionOf({ msg, job }: DeviceRequest<Pump>): WorklistAction {
    const given = msg.lhResume === node.id ? "resume" : (values.action ?? (isBlank(msg.action) ? "run" : msg.action));
    const action = readValue({ type: "choice", options: ACTIONS }, given, "msg.action") as WorklistAction;
    job.details.command = action;
    return action;
  }

  return {
    effect: (request) => EFFECTS[actionOf(request)],
    idScope: actionOf,
    checkConfig: () => commands.checkConfig(),
    async run(request) {
      const action = actionOf(request);
      delete request.msg.lhResume;
      const origin = dosingOf(request.deviceNode).runs.stored?.note.origin;
      const report = await commands.perform(action, request);
      request.job.details.runId = report.runId;
      const outcome = outcomeOf(action, report);
      const sender = action === "resume" ? senderOf(RED, node, origin, outcome.port) : node;
      if (sender !== node) sendOn(sender, outcome.port, copyOf(setup, request, report, { command: action }));
      return outcome;
    },
  };
});

function outcomeOf(action: WorklistAction, report: RunReport): Outcome & { port: number } {
  const { runId, state, total, done } = report;
  // A pause that came too late must not send the finished run's report down output 1 a second time.
  const isResult = action === "check" || (state === "done" && (action === "run" || action === "resume"));
  return {
    payload: report,
    summary: { runId, state, total, done },
    port: isResult ? OUTPUTS.report : OUTPUTS.progress,
    status:
      state === "checked"
        ? `✓ ${total}`
        : `${state === "paused" ? "⏸ " : state === "cancelled" ? "✕ " : ""}${done}/${total}`,
  };
}
