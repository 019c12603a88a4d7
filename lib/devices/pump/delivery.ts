import { sleep } from "../../clock";
import { hasCode, LhError, messageOf, type ErrorCode } from "../../errors";
import type { Command } from "../../commands/command";
import type { Endpoint, SendOptions } from "../base/endpoint";
import type { Job } from "../base/job";
import type { PumpCommands } from "./commands";
import type { Acknowledgement } from "./fields";
import { observeAtRest } from "./observer";
import { isVerdict, mayRunUnseen, next, SENT, type Event, type Plan, type State, type Verdict } from "./recovery";
import type { IdleState } from "./stroke";

/** With one request in ten lost, five sends fail once in 100,000 strokes. */
const MAX_SENDS = 5;
/** How long a stroke may take to show, once the pump has it. */
export const START_MS = 250;
const START_POLL_MS = 50;
/** Once a stroke may be under way, its pump is asked for about this long before the outcome is given up. */
const PATIENCE = { ms: 3000, fewestAttempts: 8, mostAttempts: 60 };

const ADVICE: Partial<Record<ErrorCode, string>> = {
  COLLISION: "Free the plunger, then home the pump.",
  HOMING_FAILED: "Check for a blockage, then home the pump again.",
};
const ADVICE_IF_UNKNOWN = "The plunger may have moved: read the volume and check the well before any repeat.";

export interface DeliveryHooks {
  onSend(): void;
  /** The stroke has been seen to move, or has its verdict. */
  onShown(): void;
  /** The plunger's time for the stroke, if known. Asked only once the plunger is seen to move. */
  expectedMs(): Promise<number | undefined>;
}

/** Sends one stroke, does the I/O that the recovery state machine needs, and sends again only on its word. */
export class Delivery {
  private state: State = SENT;
  /** Whether the stroke has gone out, with no proof since that it did not start. */
  private mayBeUnderWay = false;
  private sendFailure?: LhError;
  private after?: IdleState;
  private readonly options: SendOptions;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly commands: PumpCommands,
    private readonly plan: Plan,
    private readonly job: Job,
    private readonly hooks: DeliveryHooks,
  ) {
    const { ms, fewestAttempts, mostAttempts } = PATIENCE;
    const { timeoutMs, attempts } = endpoint.bus;
    const patient = Math.min(Math.max(Math.ceil(ms / timeoutMs), fewestAttempts, attempts), mostAttempts);
    this.options = { signal: job.signal, priority: "stroke", attempts: patient };
  }

  /** Resolves after exactly one finished move. An error's code says whether the plunger may have moved. */
  async run(): Promise<IdleState> {
    const verdict = await this.sendUntilStarted().catch((error: unknown) => {
      throw this.mayBeUnderWay ? this.interruption(error) : error;
    });
    if (this.after) Object.assign(this.job.details, { held: this.after.held, free: this.after.free });
    if (verdict.is === "finished" && this.after) return this.after;
    if (verdict.is === "failed") throw this.failure(verdict.code, `${verdict.why}.`);
    if (verdict.is === "refused") throw await this.refusal();
    if (this.mayBeUnderWay) throw this.failure("OUTCOME_UNKNOWN", "it never acknowledged.");
    const { code, message } = this.sendFailure ?? new LhError("DEVICE_ERROR", "it keeps answering 00, not executed.");
    throw new LhError(code, `${message} After ${MAX_SENDS} sends, the plunger has not moved.`);
  }

  private async sendUntilStarted(): Promise<Verdict> {
    for (let sends = 1; ; sends++) {
      const verdict = await this.sendOnce();
      if (verdict.is === "not-started" && !mayRunUnseen(this.plan)) this.mayBeUnderWay = false;
      if (verdict.is !== "not-started" || sends === MAX_SENDS) return verdict;
      this.job.details.resends = sends;
    }
  }

  private async sendOnce(): Promise<Verdict> {
    const { endpoint, commands, plan, job } = this;
    const { bus } = endpoint;
    const command: Command = commands[plan.stroke.name];
    const exchange = endpoint.exchange(command, plan.stroke.value);
    const sent = { at: 0, epoch: 0 };
    // Homing's acknowledgement carries no code.
    const acknowledged = (code: unknown): State =>
      this.apply({ is: "acknowledged", with: (code ?? "accepted") as Acknowledgement });
    const onSend = (): void => {
      this.mayBeUnderWay = true;
      Object.assign(sent, { at: bus.clock.now(), epoch: bus.epoch });
      this.hooks.onSend();
    };

    this.state = SENT;
    this.sendFailure = undefined;
    try {
      acknowledged(
        await bus.request(endpoint.station, exchange, { ...this.options, onSend, onLateReply: acknowledged }),
      );
    } catch (error) {
      if (!hasCode(error, "TIMEOUT", "BAD_REPLY", "DEVICE_ERROR")) throw error;
      this.sendFailure = error;
    }

    let expectedMs: Promise<number | undefined> | undefined;
    const onMotion = async (): Promise<number | undefined> => {
      this.apply({ is: "motion" });
      this.hooks.onShown();
      const ms = await (expectedMs ??= this.hooks.expectedMs());
      job.report({ is: "moving", share: ms ? Math.min(1, (bus.clock.now() - sent.at) / ms) : undefined });
      return ms === undefined ? undefined : sent.at + ms;
    };
    const { name } = plan.stroke;
    const watching = { options: this.options, mix: name === "mix", home: name === "home", pending: true, onMotion };

    let startsBy: number | undefined;
    while (!isVerdict(this.state)) {
      const after = (this.after = await observeAtRest(endpoint, commands, watching));
      const state = this.apply({ is: "at-rest", after, sameConnection: bus.epoch === sent.epoch });
      if (state.is !== "unconfirmed" && state.is !== "accepted") continue;
      // Requests keep their order, so a pump that has answered these reads has the stroke, or never will.
      startsBy ??= bus.clock.now() + START_MS;
      if (state.is === "unconfirmed") await bus.repliesSettled(exchange, job.signal);
      await sleep(bus.clock, Math.min(START_POLL_MS, startsBy - bus.clock.now()), job.signal);
      if (bus.clock.now() >= startsBy) this.apply({ is: "overdue", in: state.is });
    }
    this.hooks.onShown();
    return this.state;
  }

  private apply(event: Event): State {
    return (this.state = next(this.plan, this.state, event));
  }

  private failure(code: ErrorCode, why: string): LhError {
    const what = code === "OUTCOME_UNKNOWN" ? "has an unknown outcome" : "failed";
    return new LhError(code, `${this.plan.stroke.name} ${what}: ${why} ${ADVICE[code] ?? ADVICE_IF_UNKNOWN}`);
  }

  private interruption(error: unknown): LhError {
    if (this.job.stopped) return this.failure("STOPPED", "a stop came while it ran.");
    return this.failure("OUTCOME_UNKNOWN", messageOf(error));
  }

  /** The answer to a stroke before homing is not documented, so a refusal may mean that too. */
  private async refusal(): Promise<LhError> {
    const { stroke, before } = this.plan;
    const options = { ...this.options, attempts: undefined };
    const homing = await this.endpoint.ask(this.commands["get-home-status"], options).catch(() => "homed");
    if (homing !== "homed") return notHomed();
    const room = `It holds ${before.held} µL and has room for ${before.free} µL`;
    return new LhError("OVER_LIMIT", `it refused the ${stroke.name} as over its limit. ${room}; ask for less.`);
  }
}

export function notHomed(): LhError {
  return new LhError("NOT_HOMED", "it is not homed. Run home first, which empties the pump.");
}
