import { hasCode } from "../../errors";
import { roundTo } from "../../input/read-value";
import { sentences, type Phrase } from "../../phrase";
import type { SendOptions } from "../base/endpoint";
import type { Memory } from "../base/memory";
import type { CheckedEndpoint } from "./checked-endpoint";
import { EmptyPosition } from "./empty-position";
import type { Direction } from "./fields";
import { outcomeTexts } from "./outcome-texts";
import { StoredTables } from "./stored-tables";
import { emptiesPump, NANOLITRE, type IdleState, type Stroke } from "./stroke";
import { texts } from "./texts";
import { allowance, looksEmpty, STILL_UL, travelFits, type TravelLimits } from "./travel";

/** What was read around a stroke that has ended with no fault in the pump's status. */
export interface Evidence {
  stroke: Stroke;
  before: IdleState;
  after: IdleState;
  wasSeenMoving: boolean;
  /** Whether the whole stroke could have fallen between two looks at the status. */
  couldBeMissed(): Promise<boolean>;
}

/** With no `problem`, the stroke was made. */
export interface TravelFinding {
  problem?: Phrase;
  warning?: Phrase;
}

/** Less than half the smallest stroke is not worth emptying. */
const TRACE_UL = 0.5;

/** Decides from the plunger's positions whether it made a stroke, whole. docs/exactly-once.md has the rules. */
export class TravelCheck {
  readonly tables: StoredTables;
  readonly empty: EmptyPosition;
  private airGaps?: { leadingAirGap: number; trailingAirGap: number };

  constructor(
    private readonly endpoint: CheckedEndpoint,
    private readonly limits: TravelLimits,
    memory: Memory,
  ) {
    this.tables = new StoredTables(endpoint, memory);
    this.empty = new EmptyPosition(memory, limits.capacity);
  }

  async check(evidence: Evidence, options: SendOptions): Promise<TravelFinding> {
    const { stroke } = evidence;
    if (emptiesPump(stroke)) return this.checkEmptied(evidence);
    if (stroke.name === "mix") return this.checkMix(evidence, stroke.value, options);
    if (typeof stroke.value !== "number") return this.checkAirGap(evidence, options);
    return this.checkDose(evidence, stroke.name, stroke.value, options);
  }

  /** After a restart, which brings back the saved air gaps and home offset. */
  forgetPipetting(): void {
    this.airGaps = undefined;
    this.empty.forget();
  }

  notePipettingWritten(): void {
    this.airGaps = undefined;
    this.empty.noteOffsetWritten();
  }

  private async checkDose(
    evidence: Evidence,
    direction: Direction,
    volume: number,
    options: SendOptions,
  ): Promise<TravelFinding> {
    const { before, after } = evidence;
    const sign = direction === "aspirate" ? 1 : -1;
    const travel = sign * (after.held - before.held);
    if (travelFits(travel, volume, this.limits)) return {};
    const expected = before.held + sign * volume;
    if (travel <= STILL_UL) return { problem: this.wrongTravel(evidence, expected) };
    return this.unlessExplained(evidence, expected, async () => {
      for await (const correction of this.tables.corrections(direction, volume, options)) {
        if (travelFits(travel, volume, this.limits, correction)) return true;
      }
      return false;
    });
  }

  /** The manual marks the trailing gap as not in use in one place, so a pump that draws none may be sound. */
  private async checkAirGap(evidence: Evidence, options: SendOptions): Promise<TravelFinding> {
    const drawn = evidence.after.held - evidence.before.held;
    if (Math.abs(drawn) <= STILL_UL) return { warning: texts.noAirDrawn() };
    const which = evidence.stroke.name === "leading-air-gap" ? "leadingAirGap" : "trailingAirGap";
    this.airGaps ??= await this.endpoint.ask(this.endpoint.commands["get-pipetting"], options);
    const finding = await this.checkDose(evidence, "aspirate", this.airGaps[which], options);
    if (finding.problem) this.airGaps = undefined;
    return finding;
  }

  private async checkMix(
    evidence: Evidence,
    { volume, cycles }: { volume: number; cycles: number },
    options: SendOptions,
  ): Promise<TravelFinding> {
    const { before, after, wasSeenMoving } = evidence;
    if (!wasSeenMoving && !(await evidence.couldBeMissed())) return { problem: outcomeTexts.neverSeenMoving() };
    const gain = after.held - before.held;
    const excess = Math.abs(gain) - Math.min(allowance(volume, this.limits), volume / 2);
    if (excess <= 0) return wasSeenMoving ? {} : { warning: texts.mixTooShortToSee() };
    // Tables that differ between the directions would leave their difference behind in each cycle.
    const mostToward = async (direction: Direction, sign: number): Promise<number> => {
      let most = 0;
      for await (const each of this.tables.corrections(direction, volume, options)) most = Math.max(most, sign * each);
      return most;
    };
    return this.unlessExplained(evidence, before.held, async () => {
      const sign = Math.sign(gain);
      return excess <= cycles * ((await mostToward("aspirate", sign)) + (await mostToward("dispense", -sign)));
    });
  }

  private checkEmptied(evidence: Evidence): TravelFinding {
    const { stroke, before, after, wasSeenMoving } = evidence;
    const { limits, empty } = this;
    const isHome = stroke.name === "home";
    // The position of a pump that is not homed, or has collided, says nothing of the travel. Its end still counts.
    const wasLost = before.homing !== "homed" || before.status === "collision";
    const known = empty.expectedAfter(stroke, before);
    // The first home that is seen to run is what shows the home offset.
    const isUnbounded = !known.isProved && (wasLost || (isHome && wasSeenMoving));
    const expected = isUnbounded ? { held: Infinity, isProved: false } : known;
    const volume = wasLost ? 0 : Math.max(0, before.held - expected.held);
    const travel = before.held - after.held;
    const hasArrived =
      looksEmpty(after.held, limits.capacity) &&
      after.held <= expected.held + allowance(volume, limits) &&
      (volume <= TRACE_UL || travel >= volume / 2) &&
      (isHome || travel >= -STILL_UL);
    if (!hasArrived) return { problem: this.wrongTravel(evidence, expected.isProved ? expected.held : 0) };

    const leftNoTrace = !wasSeenMoving && Math.abs(travel) <= STILL_UL && after.homing === before.homing;
    if (leftNoTrace && after.status === "collision") return { problem: outcomeTexts.stillCollided() };
    const { formerHome = Infinity } = empty;
    if (!leftNoTrace) empty.noteEmptied(stroke, after);
    else if (!expected.isProved && after.held > TRACE_UL) {
      if (isHome && after.held > allowance(0, limits)) return { problem: outcomeTexts.neverSeenMoving() };
      return { warning: texts.emptyPositionUnknown({ held: after.held }) };
    }
    const isShort = isHome && after.held > formerHome + allowance(0, limits);
    return isShort ? { warning: texts.homeEndedElsewhere({ held: after.held, formerHome }) } : {};
  }

  private async unlessExplained(
    evidence: Evidence,
    expected: number,
    tablesExplain: () => Promise<boolean>,
  ): Promise<TravelFinding> {
    const problem = this.wrongTravel(evidence, expected);
    try {
      return (await tablesExplain()) ? {} : { problem };
    } catch (cause) {
      if (!hasCode(cause, "TIMEOUT", "BAD_REPLY", "DEVICE_ERROR")) throw cause;
      return { problem: sentences(problem, outcomeTexts.tablesUnread({ cause })) };
    }
  }

  private wrongTravel({ before, after }: Evidence, expected: number): Phrase {
    const { tolerance } = this.limits;
    const positions = { before: before.held, after: after.held, expected: roundTo(expected, NANOLITRE) };
    return outcomeTexts.wrongTravel({ ...positions, tolerance });
  }
}
