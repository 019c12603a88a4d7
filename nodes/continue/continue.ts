import { show } from "../../lib/input/quantity";
import { StepFailure } from "../../lib/operations/transfers/hand-offs";
import { texts } from "../../lib/operations/transfers/texts";
import { action } from "../common/action/action";
import { isRecord, type Message } from "../common/action/message";
import { PROPERTIES } from "./properties";

const LONGEST_CAUSE = 500;

function failureOf({ error, lh }: Message): StepFailure {
  const verdict = isRecord(lh) ? lh.verdict : undefined;
  if (typeof verdict === "string" && verdict !== "ok") return new StepFailure(texts.badAspiration({ verdict }), true);
  if (!error) return new StepFailure(texts.stepFailed(), false);
  const said = isRecord(error) ? error.message : error;
  const cause = typeof said === "string" ? said.slice(0, LONGEST_CAUSE) : show(error);
  return new StepFailure(texts.stepFailedBecause({ cause }), false);
}

export = action("lh-continue", ({ properties, state }) => {
  const alwaysFails = properties.read(PROPERTIES).action === "fail";
  return {
    keepsDetails: true,
    run({ msg }) {
      const failure = alwaysFails || msg.error ? failureOf(msg) : undefined;
      state.handOffs.end(msg.lhStep, failure);
      return Promise.resolve({ status: failure ? "step failed" : "done" });
    },
  };
});
