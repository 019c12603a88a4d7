import { createHash } from "node:crypto";
import { settleWithin, systemClock } from "../../lib/clock";
import { LhError } from "../../lib/errors";
import type { TaskState } from "./api";
import { texts } from "./texts";

const LONGEST_ID = 100;
const MOST_RUNNING = 100;
const MOST_ENDED = 200;
/** A browser has six connections to a server. None is held for long, so that a stop never waits for one. */
const LONGEST_ANSWER_MS = 200;

interface Task {
  fingerprint: string;
  state: TaskState;
  ended: Promise<unknown>;
}

/** Work that editors have asked for, by the id that each gave. It runs to its end whether or not anyone still asks. */
export class Tasks {
  private readonly byId = new Map<string, Task>();

  /** Starts the work, unless this request has come before. The work must not reject. */
  start(request: Record<string, unknown>, work: (id: string) => Promise<TaskState>): Promise<TaskState> {
    const { id } = request;
    if (typeof id !== "string" || id === "" || id.length > LONGEST_ID)
      throw new LhError("INVALID_INPUT", texts.badId({ longest: LONGEST_ID }));
    const fingerprint = createHash("sha256").update(JSON.stringify(request)).digest("hex");
    const known = this.byId.get(id);
    if (known && known.fingerprint !== fingerprint) throw new LhError("INVALID_INPUT", texts.idTaken());
    if (!known) {
      this.makeRoom();
      const task: Task = { fingerprint, state: { is: "running" }, ended: work(id).then((end) => (task.state = end)) };
      this.byId.set(id, task);
    }
    return this.stateOf(id);
  }

  async stateOf(id: unknown): Promise<TaskState> {
    const task = typeof id === "string" ? this.byId.get(id) : undefined;
    if (!task) throw new LhError("OUTCOME_UNKNOWN", texts.taskForgotten());
    await settleWithin(systemClock, LONGEST_ANSWER_MS, task.ended);
    return task.state;
  }

  private makeRoom(): void {
    const ended = [...this.byId].filter(([, { state }]) => state.is !== "running");
    if (this.byId.size - ended.length >= MOST_RUNNING)
      throw new LhError("QUEUE_FULL", texts.tooManyTasks({ most: MOST_RUNNING }));
    for (const [id] of ended.slice(0, -MOST_ENDED)) this.byId.delete(id);
  }
}
