import { randomUUID } from "node:crypto";
import type { Job } from "../../devices/base/job";
import type { Pump } from "../../devices/pump/pump";
import { LhError } from "../../errors";
import type { Worklist } from "../../input/worklist/worklist";
import { excessOf, planWorklist, type Dose } from "../../liquid/transfer-plan";
import type { Phrase } from "../../phrase";
import type { Equipment } from "./executor";
import type { RunNote } from "./stored-run";
import { texts } from "./texts";
import { techniqueFor, type TechniqueOptions } from "./transfer";

export interface RunRequest extends Equipment {
  worklist: Worklist;
  technique: TechniqueOptions;
  /** Made up where there is none. */
  runId?: string;
  origin?: string;
}

/** Why the list cannot be run by a needle that never moves, if it cannot. */
function needForHandOffs({ plan: { doses, technique } }: RunNote): Phrase | undefined {
  const [first] = doses;
  const differ = (...names: (keyof Dose)[]): boolean =>
    doses.some((dose) => names.some((name) => dose[name] !== first?.[name]));
  if (differ("to", "toPlate")) return texts.manyDestinations();
  if (differ("from", "fromPlate")) return texts.manySources();
  return excessOf(technique) > 0 ? texts.excessNeedsHandOff() : undefined;
}

/** Makes every check that needs no pump, and plans the run. A mere check is warned where a run is refused. */
export function planRun(pump: Pump, request: RunRequest, job: Job, isCheck: boolean): RunNote {
  const { rows: doses, columns } = request.worklist;
  if (doses.length === 0) throw new LhError("INVALID_INPUT", texts.noRows());
  const technique = techniqueFor(pump, request.technique);
  const note: RunNote = {
    runId: request.runId ?? randomUUID(),
    plan: { doses, technique, loads: planWorklist(doses, technique) },
    columns,
    probe: request.probe?.name,
    handOffS: request.handOff?.timeoutS,
    origin: request.origin,
  };
  if (request.handOff) return note;
  const need = needForHandOffs(note);
  if (need && !isCheck) throw new LhError("CONFIG", need);
  if (need) job.warn(need);
  else if (doses.some(({ washBefore, washAfter }) => washBefore ?? washAfter)) job.warn(texts.washesLeftOut());
  return note;
}
