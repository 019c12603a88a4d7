import type { Memory } from "../base/memory";
import type { IdleState, Stroke } from "./stroke";
import { looksEmpty, STILL_UL } from "./travel";

/** Where the plunger stood after the last home and the last dispense of `all`, or after a home that no longer counts. */
type Positions = Partial<Record<"home" | "dispense" | "formerHome", number>>;

const KEY = "empty-position";

/** What one pump reports as held when it is empty. It need not be 0, and only emptying the pump shows it. */
export class EmptyPosition {
  /** The lowest position seen. The empty one is no higher. */
  private lowest = Infinity;
  private isJustHomed = false;

  constructor(
    private readonly memory: Memory,
    private readonly capacity: number,
  ) {}

  /** Where this emptying stroke should end, and whether an earlier one has shown that. */
  expectedAfter({ name }: Stroke, before: IdleState): { held: number; isProved: boolean } {
    const { home, dispense } = this.positions;
    const proved = name === "home" ? home : (dispense ?? home);
    if (proved !== undefined) return { held: proved, isProved: true };
    return { held: Math.max(0, Math.min(this.lowest, before.held)), isProved: false };
  }

  /** A pump may say "homed" before it has moved to its home offset, so the next reading counts too. */
  noteStart({ held, homing }: IdleState): void {
    if (homing !== "homed") return this.forget();
    if (this.isJustHomed && looksEmpty(held, this.capacity)) this.store("home", held);
    this.isJustHomed = false;
    this.lowest = Math.min(this.lowest, held);
  }

  noteEmptied({ name }: Stroke, { held }: IdleState): void {
    this.isJustHomed = name === "home";
    this.store(name === "home" ? name : "dispense", held);
  }

  /** Where homes ended before the pump lost its homing. It proves nothing, as a restart drops an unsaved home offset. */
  get formerHome(): number | undefined {
    return this.positions.formerHome;
  }

  /** After a restart or a failed home. */
  forget(): void {
    const { home, dispense } = this.positions;
    this.lowest = Infinity;
    this.isJustHomed = false;
    if (home !== undefined) void this.memory.set(KEY, { formerHome: home } satisfies Positions);
    else if (dispense !== undefined) this.memory.delete(KEY);
  }

  noteOffsetWritten(): void {
    if (this.memory.get(KEY)) this.memory.delete(KEY);
    this.forget();
  }

  private get positions(): Positions {
    return this.memory.get<Positions>(KEY) ?? {};
  }

  private store(after: keyof Positions, held: number): void {
    const { positions } = this;
    if (Math.abs((positions[after] ?? Infinity) - held) <= STILL_UL) return;
    // Another home offset moves the end of a dispense too.
    void this.memory.set(KEY, after === "home" ? { home: held } : { ...positions, dispense: held });
  }
}
