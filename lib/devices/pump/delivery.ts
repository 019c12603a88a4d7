import { sleep } from "../../clock";
import type { Command } from "../../commands/command";
import { hasCode, LhError, textOfError, type ErrorCode } from "../../errors";
import type { Phrase, Text } from "../../phrase";
import type { SendOptions } from "../base/endpoint";
import type { Job } from "../base/job";
import { persistentOptions } from "./attempts";
import type { CheckedEndpoint } from "./checked-endpoint";
import type { Acknowledgement } from "./fields";
import { observeAtRest } from "./observer";
import { outcomeTexts } from "./outcome-texts";
import { START_MS } from "./plunger-tracker";
import { isVerdict, mayRunUnseen, next, SENT, type Event, type Plan, type State, type StrokeVerdict } from "./recovery";
import type { IdleState } from "./stroke";
import { texts } from "./texts";
import type { TravelCheck } from "./travel-check";

/** With one request in ten lost, five sends fail once in 100,000 strokes. */
const MAX_SENDS = 5;
/** A mix leaves no trace in the position, so it is looked for without a pause. */
const START_POLL_MS = { mix: 1, other: 50 };

const ADVICE: Partial<Record<ErrorCode, () => Phrase>> = {
  COLLISION: outcomeTexts.freePlunger,
  HOMING_FAILED: outcomeTexts.checkBlockage,
};

export interface DeliveryHooks {
  /** Throws where the stroke must not go out any more. */
  assertMaySend(): void;
  onSend(): void;
  /** The stroke has been seen to move, or has its verdict. */
  onShown(): void;
  onRest(after: IdleState): void;
  /** The plunger's time for the stroke, if known. Asked only once it is needed. */
  expectedMs(attempts: number | undefined): Promise<number | undefined>;
}

/** Sends one stroke, does the I/O that the recovery state machine needs, and sends again only on its word. */
export class Delivery {
  private state: State = SENT;
  /** Whether the stroke has gone out, with no proof since that it did not start. */
  private mayBeUnderWay = false;
  private sendFailure?: LhError;
  private after?: IdleState;
  private wasSeenMoving = false;
  /** The longest time since the last send in which the plunger was not looked at. */
  private longestUnseenMs = 0;
  private readonly options: SendOptions;

  constructor(
    private readonly endpoint: CheckedEndpoint,
    private readonly travel: TravelCheck,
    private readonly plan: Plan,
    private readonly job: Job,
    private readonly hooks: DeliveryHooks,
  ) {
    this.options = persistentOptions(endpoint.bus, job.signal);
  }

  /** Resolves after exactly one finished move. An error's code says whether the plunger may have moved. */
  async run(): Promise<IdleState> {
    const verdict = await this.sendUntilStarted().catch((error: unknown) => {
      throw this.mayBeUnderWay ? this.interruption(error) : error;
    });
    const { after } = this;
    if (after) {
      Object.assign(this.job.details, { held: after.held, free: after.free });
      this.hooks.onRest(after);
    }
    if (verdict.is === "ended" && after) return this.checkTravel(after);
    if (verdict.is === "failed") throw this.failure(verdict.code, verdict.why);
    if (verdict.is === "refused") throw await this.refusal();
    if (this.mayBeUnderWay) throw this.failure("OUTCOME_UNKNOWN", outcomeTexts.neverAcknowledged());
    const cause = this.sendFailure ?? new LhError("DEVICE_ERROR", outcomeTexts.notExecuted());
    throw new LhError(cause.code, outcomeTexts.notMoved({ why: cause, sends: MAX_SENDS }), { cause });
  }

  private async checkTravel(after: IdleState): Promise<IdleState> {
    const { plan, wasSeenMoving, options } = this;
    const couldBeMissed = async (): Promise<boolean> =>
      ((await this.hooks.expectedMs(options.attempts)) ?? Infinity) <= this.longestUnseenMs;
    const { problem, warning } = await this.travel
      .check({ ...plan, after, wasSeenMoving, couldBeMissed }, options)
      .catch((error: unknown) => Promise.reject(this.interruption(error)));
    if (problem) throw this.failure("OUTCOME_UNKNOWN", problem);
    if (warning) this.job.warn(warning);
    return after;
  }

  private async sendUntilStarted(): Promise<StrokeVerdict> {
    for (let sends = 1; ; sends++) {
      const verdict = await this.sendOnce();
      if (verdict.is === "not-started" && !mayRunUnseen(this.plan)) this.mayBeUnderWay = false;
      if (verdict.is !== "not-started" || sends === MAX_SENDS) return verdict;
      this.job.details.resends = sends;
    }
  }

  private async sendOnce(): Promise<StrokeVerdict> {
    const { endpoint, plan, job } = this;
    const { bus, commands, unchecked } = endpoint;
    const command: Command = commands[plan.stroke.name];
    const exchange = unchecked.exchange(command, plan.stroke.value);
    const sent: { at: number; epoch?: number } = { at: 0 };
    // Homing's acknowledgement carries no code.
    const acknowledged = (code: unknown): State =>
      this.apply({ is: "acknowledged", with: (code ?? "accepted") as Acknowledgement });
    const onSend = (): void => {
      this.mayBeUnderWay = true;
      Object.assign(sent, { at: bus.clock.now(), epoch: bus.epoch });
      this.hooks.onSend();
    };

    if (endpoint.needsCheckBefore(command)) await endpoint.identify(this.options);
    this.hooks.assertMaySend();
    this.state = SENT;
    this.sendFailure = undefined;
    try {
      acknowledged(
        await bus.request(unchecked.station, exchange, { ...this.options, onSend, onLateReply: acknowledged }),
      );
    } catch (error) {
      if (!hasCode(error, "TIMEOUT", "BAD_REPLY", "DEVICE_ERROR")) throw error;
      this.sendFailure = error;
      // The bus holds a stroke back from a CAN network that is silent.
      if (sent.epoch === undefined) return { is: "not-started" };
    }

    let expectedMs: Promise<number | undefined> | undefined;
    const onMotion = async (): Promise<number | undefined> => {
      this.apply({ is: "motion" });
      this.wasSeenMoving = true;
      this.hooks.onShown();
      const ms = await (expectedMs ??= this.hooks.expectedMs(1));
      job.report({ is: "moving", share: ms ? Math.min(1, (bus.clock.now() - sent.at) / ms) : undefined });
      return ms === undefined ? undefined : sent.at + ms;
    };
    let lastAskedAt = sent.at;
    const onLook = (askedAt: number): void => {
      this.longestUnseenMs = Math.max(this.longestUnseenMs, bus.clock.now() - lastAskedAt);
      lastAskedAt = askedAt;
    };
    const { name } = plan.stroke;
    const pollMs = START_POLL_MS[name === "mix" ? name : "other"];
    const watching = {
      options: this.options,
      mix: name === "mix",
      home: name === "home",
      pending: true,
      onMotion,
      onLook,
    };

    let startsBy: number | undefined;
    while (!isVerdict(this.state)) {
      let after = await observeAtRest(endpoint, commands, watching);
      // A home that starts late may run whole between the reads of the position and of the homing.
      if (name === "home" && !this.wasSeenMoving && after.homing !== plan.before.homing) {
        after = await observeAtRest(endpoint, commands, watching);
      }
      this.after = after;
      const state = this.apply({ is: "at-rest", after, sameConnection: bus.epoch === sent.epoch });
      if (state.is !== "unconfirmed" && state.is !== "accepted") continue;
      // Requests keep their order, so a pump that has answered these reads has the stroke, or never will.
      startsBy ??= bus.clock.now() + START_MS;
      if (state.is === "unconfirmed") await bus.repliesSettled(exchange, job.signal);
      await sleep(bus.clock, Math.min(pollMs, startsBy - bus.clock.now()), job.signal);
      if (bus.clock.now() >= startsBy) this.apply({ is: "overdue", in: state.is });
    }
    this.hooks.onShown();
    return this.state;
  }

  private apply(event: Event): State {
    return (this.state = next(this.plan, this.state, event));
  }

  private failure(code: ErrorCode, why: Text, cause?: unknown): LhError {
    const wording = code === "OUTCOME_UNKNOWN" ? outcomeTexts.unknown : outcomeTexts.failed;
    const advice = (ADVICE[code] ?? outcomeTexts.checkWell)();
    const text = wording({ stroke: this.plan.stroke.name, why, advice });
    return new LhError(code, text, cause === undefined ? undefined : { cause });
  }

  private interruption(error: unknown): LhError {
    if (this.job.stopped) return this.failure("STOPPED", outcomeTexts.stopped());
    return this.failure("OUTCOME_UNKNOWN", textOfError(error), error);
  }

  /** The answer to a stroke before homing is not documented, so a refusal may mean that too. */
  private async refusal(): Promise<LhError> {
    const { stroke, before } = this.plan;
    const options = { ...this.options, attempts: undefined };
    const homing = await this.endpoint.ask(this.endpoint.commands["get-home-status"], options).catch(() => "homed");
    if (homing !== "homed") return notHomed();
    return new LhError("OVER_LIMIT", texts.overLimit({ stroke: stroke.name, held: before.held, free: before.free }));
  }
}

export function notHomed(): LhError {
  return new LhError("NOT_HOMED", texts.notHomed());
}
