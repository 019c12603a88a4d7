import { readValue } from "../../lib/input/read-value";
import { LhError } from "../../lib/errors";
import { type Curve, readCurve } from "../../lib/liquid/curves/curve";
import * as references from "../../lib/liquid/curves/references";
import { isBlank } from "../../lib/input/quantity";
import { action, type Request, type Outcome } from "../common/action/action";
import { isRecord, type Message } from "../common/action/message";
import { texts } from "../common/action/texts";
import { ReferenceSets } from "./reference-sets";
import { PROPERTIES } from "./properties";

const ACTIONS = PROPERTIES.action.options;
type Name = (typeof ACTIONS)[number];

/** An earlier check's results must not pass for this one's. */
const RESULTS = ["verdict", "departure", "band", "learned"];

function curveOf({ lh }: Message): Curve {
  if (!isBlank(lh?.curve)) return readCurve(lh?.curve, "msg.lh.curve");
  throw new LhError("INVALID_INPUT", texts.noCurve());
}

async function perform(name: Name, store: ReferenceSets, { msg, job }: Request): Promise<Outcome | void> {
  const named = references.readProfile(msg.lh?.profile, "msg.lh.profile");
  const profile = named ?? references.DEFAULT_PROFILE;
  const isSimulated = msg.lh?.simulated === true;
  switch (name) {
    case "reset":
      return store.reset(named, job);
    case "export": {
      const all = await store.all();
      return { payload: structuredClone(named === undefined ? all : references.only(all, profile)) };
    }
    case "import":
      return store.import(references.readReferences(msg.payload, texts.theImport()), job);
    case "learn": {
      const next = references.learn(await store.forStroke(isSimulated, profile), profile, curveOf(msg));
      await store.keep(isSimulated, profile, next, job);
      const learned = (job.details.learned = references.curvesOf(next, profile).length);
      return { status: `${learned}/${Math.max(learned, references.CURVES_NEEDED)}` };
    }
    case "check": {
      const known = await store.forStroke(isSimulated, profile);
      job.details.learned = references.curvesOf(known, profile).length;
      const { warning, ...judgement } = references.check(known, profile, curveOf(msg));
      Object.assign(job.details, judgement, warning && { warning: msg.lh?.warning });
      if (warning) job.warn(warning);
      return { port: judgement.verdict === "ok" ? 0 : 1, status: judgement.verdict };
    }
  }
}

export = action("lh-check-curve", ({ node, properties, state }) => {
  const chosen = properties.read(PROPERTIES).action;
  const store = new ReferenceSets(node, state.storage.curves);
  return {
    keepsDetails: true,
    run(request) {
      const { msg, job } = request;
      const details = isRecord(msg.lh) ? Object.entries(msg.lh) : [];
      msg.lh = Object.fromEntries(details.filter(([key]) => !RESULTS.includes(key)));
      const given = chosen ?? (isBlank(msg.action) ? "check" : msg.action);
      const name = readValue({ type: "choice", options: ACTIONS }, given, "msg.action") as Name;
      return store.inTurn(() => {
        job.signal.throwIfAborted();
        return perform(name, store, request);
      });
    },
  };
});
