import type { NodeInitializer } from "node-red";
import type { Bus } from "../../../lib/bus/bus";
import { settleWithin, systemClock } from "../../../lib/clock";
import { deployError, Job } from "../../../lib/devices/base/job";
import { LhError, mayHaveMoved } from "../../../lib/errors";
import { assertRoom } from "./guards";
import { isRecord, type Message } from "./message";
import type { Properties } from "../properties";
import { provenanceOf, resultOf, type Provenance } from "./provenance";
import { onClose, Prepared, register } from "../register";
import { chosenDevice } from "../config/roster";
import { Status } from "./status";

export interface Call {
  msg: Message;
  /** Its `details` become `msg.lh`. */
  job: Job;
  /** Sends a copy of the message on another output, ahead of its outcome. */
  sendCopy: (port: number) => void;
  status: Status;
}

export interface Outcome {
  /** Left out, the payload stays as it is. */
  payload?: unknown;
  unit?: string;
  /** For `lh.result`, where the unit alone would pass the value for one of another kind. */
  kind?: string;
  /** The output, from 0. */
  port?: number;
  /** Shown in the status in place of the payload. */
  status?: string;
}

export interface Action {
  /** For `msg.lh`. A run may name another in its details. */
  command?: string;
  /** The message property that takes the result, where that is not the payload. */
  output?: string;
  /** Adds to the incoming `msg.lh` instead of replacing it. */
  keepsDetails?: boolean;
  /** For a node that limits its waiting messages by itself. */
  ownLimit?: boolean;
  /** The bus whose state the status shows. */
  bus?: Bus;
  run(call: Call): Promise<Outcome | void>;
}

/** Node-RED gives a node 15 s to close. */
const CLOSE_MS = 5000;

/** The one way a message travels through a node: one outcome, `msg.lh` on both paths, and cancelling on close. */
export function action(type: string, define: (properties: Properties) => Action): NodeInitializer {
  return register(type, (properties) => {
    const { node, RED } = properties;
    const status = new Status(node);
    const prepared = new Prepared(() => define(properties));
    const running = new Set<Job>();
    const newJob = (): Job => new Job((progress) => status.progress(progress));
    /** A job's signal is slow to make, so the next is made while this message's request is on the wire. */
    let nextJob: Job | undefined;
    let onDrained: (() => void) | undefined;
    if (prepared.error) status.failure(prepared.error);
    else if (prepared.value?.bus) status.follow(prepared.value.bus);

    async function handle(
      msg: Message,
      send: (outputs: (Message | null)[]) => void,
      done: (error?: Error) => void,
    ): Promise<void> {
      const startedAt = performance.now();
      const job = nextJob ?? newJob();
      nextJob = undefined;
      const details = (result: Provenance | undefined): Record<string, unknown> => ({
        ...(prepared.value?.keepsDetails && isRecord(msg.lh)
          ? msg.lh
          : { command: prepared.value?.command, durationMs: Math.round((performance.now() - startedAt) * 10) / 10 }),
        ...job.details,
        ...(result && { result }),
      });
      const sendOn = (port: number, message: Message): void => send([...Array<null>(port).fill(null), message]);
      const sendCopy = (port: number): void =>
        sendOn(port, RED.util.cloneMessage({ ...msg, lh: details(provenanceOf(msg)) }));

      running.add(job);
      try {
        if (prepared.error) job.details.device = chosenDeviceName(properties);
        const definition = prepared.get();
        if (onDrained) throw deployError();
        if (!definition.ownLimit) assertRoom(running.size - 1);
        const work = definition.run({ msg, job, sendCopy, status });
        nextJob = newJob();
        const outcome: Outcome = (await work) ?? {};
        const { payload, unit } = outcome;
        let result = provenanceOf(msg);
        if (unit) job.details.unit = unit;
        if (payload !== undefined && definition.output) put(properties, msg, definition.output, payload);
        else if (payload !== undefined) {
          msg.payload = payload;
          result = resultOf(job.details.command ?? definition.command, payload, outcome.kind ?? unit);
        }
        msg.lh = details(result);
        status.success(outcome.status ?? payload, unit, outcome.port ? "yellow" : "green");
        sendOn(outcome.port ?? 0, msg);
        done();
      } catch (caught) {
        const error = namingDevice(caught, job.details.device);
        msg.lh = details(provenanceOf(msg));
        status.failure(error);
        // During a deploy the Catch nodes are closing too, and this must not go unheard.
        if (onDrained && mayHaveMoved(error)) node.warn(error.message);
        done(error);
      } finally {
        running.delete(job);
        if (running.size === 0) onDrained?.();
      }
    }

    node.on("input", (msg, send, done) => void handle(msg, send, done));
    onClose(node, async () => {
      const drained = new Promise<void>((resolve) => (onDrained = resolve));
      for (const job of running) job.cancel(deployError());
      if (running.size > 0) await settleWithin(systemClock, CLOSE_MS, drained);
      status.close();
    });
  });
}

/** For a node whose other properties are bad, so that its error still names the device. */
function chosenDeviceName(properties: Properties): string | undefined {
  return new Prepared(() => chosenDevice(properties)).value?.label;
}

/** The `output` property of a read node. */
export function outputOf(properties: Properties): string | undefined {
  const output = properties.text("output")?.replace(/^msg\./, "");
  if (output === undefined || output === "payload") return undefined;
  try {
    const [first] = properties.RED.util.normalisePropertyExpression(output);
    if (first !== "lh" && first !== "_msgid") return output;
  } catch {
    // Refused below.
  }
  throw new LhError("CONFIG", `the property output cannot be "${output}". Name another message property.`);
}

function put({ RED }: Properties, msg: Message, property: string, value: unknown): void {
  try {
    if (RED.util.setMessageProperty(msg, property, value, true)) return;
  } catch {
    // Refused below.
  }
  throw new LhError("INVALID_INPUT", `msg.${property} cannot be set on this message. Choose another output.`);
}

/** Always a new error: one cause may fail many messages, and Catch hands it to their flows. */
export function namingDevice(error: unknown, device: unknown): Error {
  if (!(error instanceof LhError)) return error instanceof Error ? error : new Error(String(error));
  const isNamed =
    typeof device !== "string" || error.message.startsWith(`${device} `) || error.message.startsWith(`${device},`);
  return new LhError(error.code, isNamed ? error.message : `${device}: ${error.message}`);
}
