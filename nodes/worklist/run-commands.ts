import type { Probe } from "../../lib/devices/probe/probe";
import type { Pump } from "../../lib/devices/pump/pump";
import { hasCode, LhError } from "../../lib/errors";
import { BadRowsError } from "../../lib/input/bad-rows";
import { isBlank, readWord, refusal } from "../../lib/input/quantity";
import { readValue } from "../../lib/input/read-value";
import { readWorklist } from "../../lib/input/worklist/read-worklist";
import type { Equipment } from "../../lib/operations/transfers/executor";
import type { RunReport } from "../../lib/operations/transfers/report";
import { DOUBTFUL_CHOICES, type DoubtfulChoice } from "../../lib/operations/transfers/resume";
import type { RunCallbacks } from "../../lib/operations/transfers/runs";
import { render, sentences } from "../../lib/phrase";
import type { DeviceRequest } from "../common/action/device-action";
import { liquidAndProbe } from "../common/action/dose-node";
import { copyOf, handOffsOf, wiringCheck } from "../common/action/hand-off";
import type { Message } from "../common/action/message";
import { idOf } from "../common/action/once-per-command-id";
import { techniqueOf } from "../common/action/technique";
import { dosingOf } from "../common/config/device-directory";
import type { ValuesOf } from "../common/properties/table";
import type { Setup } from "../common/register";
import { ACTIONS, type PROPERTIES, type WorklistAction } from "./properties";
import { texts } from "./texts";
import { OUTPUTS, senderOf, sendOn } from "./worklist-node";

type Request = DeviceRequest<Pump>;

/** Turns one node's messages into the commands of a pump's runs. */
export class RunCommands {
  private readonly lookUp: ReturnType<typeof liquidAndProbe>;
  private readonly checkWiring: ReturnType<typeof wiringCheck>;
  /** Reading a file takes time, and a pause must not overtake its run. */
  private reading: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly setup: Setup,
    private readonly values: ValuesOf<typeof PROPERTIES>,
  ) {
    this.lookUp = liquidAndProbe(setup);
    this.checkWiring = wiringCheck(setup, values.handOff);
  }

  checkConfig(): void {
    techniqueOf(this.values, this.lookUp().liquid);
  }

  async perform(action: WorklistAction, request: Request): Promise<RunReport> {
    const { msg, job, deviceNode } = request;
    if (action === "run" || action === "check") return this.runOrCheck(action, request);
    await this.reading;
    const { runs } = dosingOf(deviceNode);
    const [given, actual] = [idOf(msg, "runId"), runs.report?.runId];
    if (given !== undefined && actual !== undefined && given !== actual) {
      throw refusal(given, "msg.runId", texts.otherRun({ runId: actual }));
    }
    if (action === "pause") return runs.pause();
    if (action === "cancel") return runs.cancel(job);
    const origin = runs.stored?.note.origin;
    const equip = ({ probe, handOffS }: { probe?: string; handOffS?: number }): Equipment => ({
      probe: probe === undefined ? undefined : this.probeNamed(probe, request),
      handOff: this.handOff(request, origin, handOffS),
    });
    return runs.resume({ doubtful: choiceOf(msg), equip, ...this.callbacks(request, origin) }, job);
  }

  private async runOrCheck(action: "run" | "check", request: Request): Promise<RunReport> {
    const { values, setup } = this;
    const { msg, job, deviceNode } = request;
    try {
      if (action === "run") this.checkWiring(msg);
      const runId = idOf(msg, "runId");
      const reading = this.reading.then(() => readWorklist(msg.payload, values));
      this.reading = reading.catch(() => undefined);
      const worklist = await reading;
      const { liquid, probe } = this.lookUp();
      const technique = { ...techniqueOf(values, liquid), multiDispense: values.multiDispense, excess: values.excess };
      const origin = setup.node.id;
      const handOff = this.handOff(request, origin, values.handOff ? values.handOffTimeout : undefined);
      const run = { worklist, technique, runId, origin, probe, handOff, ...this.callbacks(request, origin) };
      const { runs } = dosingOf(deviceNode);
      return action === "check" ? runs.check(run, job) : await runs.start(run, job);
    } catch (error) {
      if (error instanceof BadRowsError) {
        job.details.problems = error.problems.map(({ line, text }) => ({ line, message: render(text, job.language) }));
      }
      throw withAdvice(error, msg);
    }
  }

  private probeNamed(name: string, { deviceNode }: Request): Probe {
    const probe = dosingOf(deviceNode).log.findProbe(name) ?? this.lookUp().probe;
    if (!probe) throw new LhError("CONFIG", texts.probeGone({ probe: name }));
    return probe;
  }

  private send(origin: string | undefined, port: number, copy: Message): void {
    sendOn(senderOf(this.setup.RED, this.setup.node, origin, port), port, copy);
  }

  private handOff(request: Request, origin: string | undefined, timeoutS: number | undefined): Equipment["handOff"] {
    if (timeoutS === undefined) return undefined;
    return handOffsOf(this.setup, request, timeoutS, (copy) => this.send(origin, OUTPUTS.handOff, copy));
  }

  private callbacks(request: Request, origin: string | undefined): RunCallbacks {
    const command = request.job.details.command;
    return {
      holder: this.setup.node.name || "worklist",
      alsoHolds: request.alsoHolds,
      onRow: (progress) => this.send(origin, OUTPUTS.progress, copyOf(this.setup, request, progress, { command })),
    };
  }
}

function choiceOf({ doubtful }: Message): DoubtfulChoice | undefined {
  if (isBlank(doubtful)) return undefined;
  return readValue({ type: "choice", options: DOUBTFUL_CHOICES }, doubtful, "msg.doubtful") as DoubtfulChoice;
}

/** Names the slip where the payload is plainly not a whole file. */
function withAdvice(error: unknown, { payload, parts }: Message): unknown {
  if (!hasCode(error, "INVALID_INPUT") || error instanceof BadRowsError || typeof payload !== "string") return error;
  const word = readWord(payload) ?? "";
  if (word.includes("\n") || word === "") return error;
  const isAction = ACTIONS.some((action) => action === word);
  const advice = isAction ? texts.actionAsPayload({ word }) : parts ? texts.oneLine() : texts.notAFile();
  return new LhError("INVALID_INPUT", sentences(error, advice), { cause: error });
}
