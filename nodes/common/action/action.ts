import type { NodeInitializer } from "node-red";
import type { Bus } from "../../../lib/bus/bus";
import { settleWithin, systemClock } from "../../../lib/clock";
import type { Details, ResultMark } from "../../../lib/details";
import type { Device } from "../../../lib/devices/base/device";
import { Job } from "../../../lib/devices/base/job";
import { mayHaveMoved } from "../../../lib/errors";
import { Checked } from "../checked";
import type { DeviceNode } from "../config/device-directory";
import { deviceReference } from "../config/reference";
import { afterEachDeploy, onClose, register, type Setup } from "../register";
import { errorForFlow, reportReadably } from "./flow-error";
import { assertRoom } from "./guards";
import { isRecord, type Message } from "./message";
import { checkOutput, setOutput } from "./output";
import { markResult, resultMarkOf } from "./result-mark";
import { Status } from "./status";

/** One message on its way through a node. */
export interface Request {
  msg: Message;
  /** Its `details` become `msg.lh`. */
  job: Job;
  /** Sends a copy of the message on another output, ahead of its outcome. `changes` replace properties of the copy. */
  sendCopy: (port: number, changes?: Partial<Message>) => void;
  status: Status;
}

/** How a message ends, where it succeeds. */
export interface Outcome {
  /** Left out, the payload stays as it is. */
  payload?: unknown;
  /** What a redelivery is told in place of a large payload. */
  summary?: unknown;
  unit?: string;
  /** For `lh.result`, where the unit alone would pass the value for one of another kind. */
  kind?: string;
  /** The output, from 0. */
  port?: number;
  /** By default green on the first output, and yellow on the others. */
  fill?: "green" | "yellow";
  /** Shown in the status in place of the payload. */
  status?: string;
  /** The status tells who holds the pump instead. */
  showsReservation?: boolean;
}

/** What one node does with its messages. */
export interface Action {
  /** For `msg.lh`. A run may name another in its details. */
  command?: string;
  /** The message property that takes the result, by default the payload. */
  output?: string;
  /** Adds to the incoming `msg.lh` instead of replacing it. */
  keepsDetails?: boolean;
  /** For a node that limits its waiting messages by itself. */
  ownLimit?: boolean;
  /** Runs after each deploy. It throws if a config node is unusable, and gives the bus or device whose state the status shows. */
  checkConfig?(): Bus | Device | undefined;
  run(request: Request): Promise<Outcome | void>;
}

/** Node-RED gives a node 15 s to close. */
const CLOSE_MS = 5000;

/** Makes a node type whose messages each get one outcome, with `msg.lh` on both paths, and are cancelled on close. */
export function action(type: string, define: (setup: Setup) => Action): NodeInitializer {
  return register(type, (setup) => {
    const { node, RED, state } = setup;
    const status = new Status(setup);
    const defined = new Checked((): Action => {
      const definition = define(setup);
      return { ...definition, output: checkOutput(RED, definition.output) };
    });
    /** So that a node with a bad property still names its device. */
    const deviceOfBadNode = defined.error && new Checked(() => deviceReference(setup)).value;
    const running = new Set<Job>();
    const newJob = (): Job => new Job((progress) => status.progress(progress));
    /** A job's signal is slow to make, so the next is made while this message's request is on the wire. */
    let nextJob: Job | undefined;
    let onDrained: (() => void) | undefined;

    async function handle(
      msg: Message,
      send: (outputs: (Message | null)[]) => void,
      done: (error?: Error) => void,
    ): Promise<void> {
      const startedAt = performance.now();
      const job = nextJob ?? newJob();
      nextJob = undefined;
      job.language = state.language;
      const details = (result: ResultMark | undefined): Details => ({
        ...(defined.value?.keepsDetails && isRecord(msg.lh)
          ? msg.lh
          : { command: defined.value?.command, durationMs: Math.round((performance.now() - startedAt) * 10) / 10 }),
        ...job.details,
        time: new Date().toISOString(),
        ...(result && { result }),
      });
      const sendOn = (port: number, message: Message): void => send([...Array<null>(port).fill(null), message]);
      const sendCopy: Request["sendCopy"] = (port, changes) =>
        sendOn(port, RED.util.cloneMessage({ ...msg, lh: details(resultMarkOf(msg)), ...changes }));

      running.add(job);
      try {
        if (deviceOfBadNode) noteDevice(job.details, deviceOfBadNode.find());
        const definition = defined.get();
        if (onDrained) throw state.lifecycle.interruption();
        if (!definition.ownLimit) assertRoom(running.size - 1);
        const work = definition.run({ msg, job, sendCopy, status });
        nextJob = newJob();
        const outcome: Outcome = (await work) ?? {};
        const { payload, unit } = outcome;
        let result = resultMarkOf(msg);
        if (unit) job.details.unit = unit;
        if (payload !== undefined && definition.output) setOutput(RED, msg, definition.output, payload);
        else if (payload !== undefined) {
          msg.payload = payload;
          result = markResult(job.details.command ?? definition.command, payload, outcome.kind ?? unit);
        }
        msg.lh = details(result);
        if (outcome.showsReservation) status.reservation();
        else status.success(outcome.status ?? payload, unit, outcome.fill ?? (outcome.port ? "yellow" : "green"));
        sendOn(outcome.port ?? 0, msg);
        done();
      } catch (caught) {
        const error = errorForFlow(caught, job.details.device, state);
        msg.lh = details(resultMarkOf(msg));
        msg.lh.mayHaveMoved = msg.lh.mayHaveMoved === true || mayHaveMoved(error);
        status.failure(error);
        // The Catch nodes are closing too, and this must not go unheard.
        if (onDrained && msg.lh.mayHaveMoved) node.warn(error.message);
        reportReadably(node, error, done);
      } finally {
        running.delete(job);
        if (running.size === 0) onDrained?.();
      }
    }

    const cancelAll = (): void => running.forEach((job) => job.cancel(state.lifecycle.interruption()));
    node.on("input", (msg, send, done) => void handle(msg, send, done));
    afterEachDeploy(setup, () => status.showConfig(new Checked(() => defined.get().checkConfig?.())));
    onClose(node, state.lifecycle.cancelForShutdown.add(cancelAll));
    onClose(node, async () => {
      const drained = new Promise<void>((resolve) => (onDrained = resolve));
      cancelAll();
      if (running.size > 0) await settleWithin(systemClock, CLOSE_MS, drained);
      status.close();
    });
  });
}

/** Puts the device's name into `msg.lh`, and whether it is simulated. */
export function noteDevice(details: Details, deviceNode: DeviceNode | undefined): void {
  if (!deviceNode) return;
  details.device = deviceNode.label;
  if (deviceNode.isSimulated) details.simulated = true;
}
