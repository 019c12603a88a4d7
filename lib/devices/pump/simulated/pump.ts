import type { PumpModel } from "../commands";
import { DIRECTIONS, TABLE_COUNT } from "../fields";
import type { Acknowledgement, Calibration, CalibrationPoint, CalibrationSlot, Direction } from "../fields";
import type { Stroke } from "../stroke";
import { Listeners } from "../../../listeners";
import type { Misbehaviour } from "./misbehaviour";
import { motionAt, type Move } from "./move";
import { SimulatedUnit, type Handlers, type Request } from "../../base/simulated/unit";

/** Finding the origin takes a moment even when the plunger is there. */
const SEEK_ORIGIN_MS = 150;
const DUST_UL = 1e-6;

const slotName = ({ table, direction }: CalibrationSlot): string => `calibration-${table}-${direction}`;

/** A plunger pump whose strokes take their true time, and which can be told to misbehave. */
export class SimulatedPump extends SimulatedUnit {
  declare readonly model: PumpModel;
  /** Every move, as it begins. Its `outcome` and `endsAt` change if it is cut short. */
  readonly moved = new Listeners<Move>();
  lastMove?: Move;
  /** What an empty pump reports as held. It may be below zero. */
  residualUl = 0;
  /** How long an accepted stroke shows in no reply. */
  startDelayMs = 0;
  /** What goes wrong in the next accepted strokes, one entry for each. */
  readonly misbehaviours: Misbehaviour[] = [];
  /** Set while the pump says "moving" without end. Its sign changes with each reading. */
  private jitterUl?: number;
  private held = 0;
  private homed = false;
  private status: "idle" | "collision" | "over-limit" = "idle";
  private running?: Move;
  private collidesNext = false;
  /** The calibration tables as they were at the last restart. */
  private activeTables = new Map<string, CalibrationPoint[]>();

  protected readonly handlers: Handlers = {
    home: () => void this.start({ name: "home" }),
    aspirate: (value: number) => this.start({ name: "aspirate", value }),
    dispense: (value: number | "all") => this.start({ name: "dispense", value }),
    mix: (value: { volume: number; cycles: number }) => this.start({ name: "mix", value }),
    "leading-air-gap": () => this.start({ name: "leading-air-gap" }),
    "trailing-air-gap": () => this.start({ name: "trailing-air-gap" }),
    "get-home-status": () => (this.started?.stroke.name === "home" ? "homing" : this.homed ? "homed" : "not-homed"),
    "get-status": (_, { wire }: Request) => {
      if (this.started || (this.jitterUl !== undefined && !this.running)) return "moving";
      return !this.homed && wire === "can" && this.status !== "collision" ? "not-homed" : this.status;
    },
    "get-volume": () => {
      const held = this.running ? motionAt(this.running, this.clock.now()).held : this.held;
      if (this.jitterUl) this.jitterUl = -this.jitterUl;
      const offset = this.residualUl + (this.jitterUl ?? 0);
      return { held: held + offset, free: Math.max(0, this.model.capacity - held) };
    },
    "get-mix-remaining": () => (this.running ? motionAt(this.running, this.clock.now()).cyclesLeft : 0),
    "set-calibration": (table: Calibration) => this.store(slotName(table), table.points),
    "get-calibration": (slot: CalibrationSlot) => ({ ...slot, points: this.stored(slotName(slot)) ?? [] }),
  };

  get isMoving(): boolean {
    this.catchUp();
    return this.running !== undefined;
  }

  /** Hits the running stroke now, or else the next one half-way. */
  collide(): void {
    if (this.isMoving) this.cutShort("collided", this.clock.now());
    else this.collidesNext = true;
  }

  override reset(): void {
    super.reset();
    this.misbehaviours.length = 0;
    this.jitterUl = undefined;
    this.collidesNext = false;
    if (this.status === "collision") this.status = "idle";
  }

  override restart(): void {
    if (this.isMoving) this.cutShort("cut", this.clock.now());
    this.catchUp();
    super.restart();
    this.jitterUl = undefined;
    [this.held, this.homed, this.status] = [0, false, "idle"];
    const slots = DIRECTIONS.flatMap((direction) =>
      Array.from({ length: TABLE_COUNT }, (_, table) => slotName({ table, direction })),
    );
    this.activeTables = new Map(slots.map((name) => [name, this.stored<CalibrationPoint[]>(name) ?? []]));
  }

  protected catchUp(): void {
    const move = this.running;
    if (!move || this.clock.now() < move.endsAt) return;
    this.running = undefined;
    this.held = motionAt(move, move.endsAt).held;
    this.status = move.outcome === "collided" ? "collision" : "idle";
    if (move.stroke.name === "home") this.homed = move.outcome === "finished";
  }

  private get started(): Move | undefined {
    return this.running && this.clock.now() >= this.running.startedAt ? this.running : undefined;
  }

  private cutShort(outcome: Move["outcome"], at: number): void {
    if (this.running) Object.assign(this.running, { outcome, endsAt: at });
  }

  private start(stroke: Stroke): Acknowledgement {
    if (this.running || this.jitterUl !== undefined) return "not-executed";
    if (!this.homed && stroke.name !== "home") return "refused";
    const intendedTo = this.destination(stroke);
    if (intendedTo === undefined) {
      this.status = "over-limit";
      return "refused";
    }
    const { ignored, travelShare = 1, mixGainUl = 0, endlessJitterUl } = this.misbehaviours.shift() ?? {};
    if (ignored) return "accepted";
    this.jitterUl = endlessJitterUl;
    const missUl = stroke.name === "mix" ? mixGainUl : (travelShare - 1) * (intendedTo - this.held);
    const to = Math.max(0, intendedTo + missUl);
    const startedAt = this.clock.now() + this.startDelayMs;
    const speeds = { aspirate: this.speed("aspirate"), dispense: this.speed("dispense") };
    const plannedEnd = startedAt + this.durationMs(stroke, to, speeds);
    const move: Move = {
      stroke,
      startedAt,
      from: this.held,
      to,
      intendedTo,
      speeds,
      plannedEnd,
      endsAt: plannedEnd,
      outcome: "finished",
    };
    this.running = this.lastMove = move;
    if (this.collidesNext) this.cutShort("collided", (startedAt + plannedEnd) / 2);
    this.collidesNext = false;
    this.moved.emit(move);
    return "accepted";
  }

  /** Undefined where the pump refuses. The limit applies to what was asked, and the travel has room for a correction. */
  private destination(stroke: Stroke): number | undefined {
    const { held } = this;
    const hasRoomFor = (volume: number): boolean => held + volume <= this.model.capacity + DUST_UL;
    switch (stroke.name) {
      case "home":
        return 0;
      case "aspirate":
        return hasRoomFor(stroke.value) ? held + this.corrected("aspirate", stroke.value) : undefined;
      case "dispense": {
        if (stroke.value === "all") return 0;
        const travel = this.corrected("dispense", stroke.value);
        return Math.min(travel, stroke.value) <= held + DUST_UL ? Math.max(0, held - travel) : undefined;
      }
      case "mix":
        return hasRoomFor(stroke.value.volume) ? held : undefined;
      default: {
        const gaps = this.setting<{ leadingAirGap: number; trailingAirGap: number }>("pipetting");
        const gap = stroke.name === "leading-air-gap" ? gaps.leadingAirGap : gaps.trailingAirGap;
        return hasRoomFor(gap) ? held + gap : undefined;
      }
    }
  }

  private durationMs(stroke: Stroke, to: number, speeds: Move["speeds"]): number {
    if (stroke.name === "home") return SEEK_ORIGIN_MS + (1000 * this.held) / this.speed("home");
    if (stroke.name === "mix")
      return 1000 * stroke.value.volume * stroke.value.cycles * (1 / speeds.aspirate + 1 / speeds.dispense);
    return (1000 * Math.abs(to - this.held)) / (to > this.held ? speeds.aspirate : speeds.dispense);
  }

  private speed(of: Direction | "home"): number {
    return Math.max(1, this.setting<number>(`${of}-speed`));
  }

  /** Linear between the points and down to zero, and level beyond the last. */
  private corrected(direction: Direction, volume: number): number {
    const table = this.stored<number>("select-calibration") ?? 0;
    const points = (this.activeTables.get(slotName({ table, direction })) ?? []).toSorted(
      (a, b) => a.volume - b.volume,
    );
    const below = points.findLast((point) => point.volume <= volume) ?? { volume: 0, correction: 0 };
    const above = points.find((point) => point.volume > volume);
    const slope = above ? (above.correction - below.correction) / (above.volume - below.volume) : 0;
    return Math.max(0, volume + below.correction + slope * (volume - below.volume));
  }
}
