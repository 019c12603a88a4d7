import type { SendOptions } from "../base/endpoint";
import type { Memory } from "../base/memory";
import type { CheckedEndpoint } from "./checked-endpoint";
import { DIRECTIONS, type Direction } from "./fields";

/** A speed that was set for one stroke and has not been put back yet. */
interface SpeedOverride {
  stored: number;
  temporary: number;
  /** The temporary speed before this one, which the pump has until the write arrives. */
  earlier?: number;
}

const keyOf = (direction: Direction): string => `${direction}-speed-override`;

/** Sets a speed for one stroke, and makes sure that it never leaks into another, even across a deploy or a crash. */
export class Speeds {
  /** Whether the overrides are known to be in the pump, and are meant to stay for the next stroke. */
  areKept = false;
  /** The overrides that this object has made or checked. The memory may also hold an earlier one's. */
  private readonly overrides = new Map<Direction, SpeedOverride>();
  /** The speeds last read or put back. */
  private readonly known = new Map<Direction, number>();

  constructor(
    private readonly endpoint: CheckedEndpoint,
    private readonly memory: Memory,
  ) {}

  get areOverridden(): boolean {
    return this.overrides.size > 0;
  }

  get mayBeOverridden(): boolean {
    return DIRECTIONS.some((direction) => this.memory.get(keyOf(direction)) !== undefined);
  }

  /** The stored speed, if it has been read since the last write. */
  knownSpeed(direction: Direction): number | undefined {
    return this.overrides.get(direction)?.stored ?? this.known.get(direction);
  }

  async read(direction: Direction, options: SendOptions): Promise<number> {
    const speed = await this.endpoint.ask(this.endpoint.commands[`get-${direction}-speed`], options);
    this.known.set(direction, speed);
    return speed;
  }

  /** The plunger's time for so many µL each way, or undefined where a speed cannot be read. */
  async durationMs(travel: Partial<Record<Direction, number>>, options: SendOptions): Promise<number | undefined> {
    let seconds = 0;
    for (const direction of DIRECTIONS) {
      const volume = travel[direction];
      if (!volume) continue;
      const speed =
        this.overrides.get(direction)?.temporary ??
        this.known.get(direction) ??
        (await this.read(direction, options).catch(() => 0));
      if (speed === 0) return undefined;
      seconds += volume / speed;
    }
    return seconds > 0 ? seconds * 1000 : undefined;
  }

  forget(): void {
    this.known.clear();
    this.areKept = false;
  }

  /** `trustsKnown` saves the read where the stroke before has made it. */
  async override(direction: Direction, speed: number, options: SendOptions, trustsKnown = false): Promise<void> {
    const kept = this.overrides.get(direction);
    const stored =
      kept?.stored ?? (trustsKnown ? this.known.get(direction) : undefined) ?? (await this.read(direction, options));
    if (speed === (kept?.temporary ?? stored)) return;
    // Noted first: the write may take effect even if its reply is lost.
    const override: SpeedOverride = { stored, temporary: speed, ...(kept && { earlier: kept.temporary }) };
    this.overrides.set(direction, override);
    void this.memory.set(keyOf(direction), override);
    await this.write(direction, speed, options);
  }

  /** Puts back what this object has overridden. */
  async restore(options: SendOptions, except: readonly Direction[] = []): Promise<void> {
    this.areKept = false;
    for (const [direction, { stored }] of this.overrides) {
      if (except.includes(direction)) continue;
      await this.write(direction, stored, options);
      this.known.set(direction, stored);
      this.overrides.delete(direction);
      this.memory.delete(keyOf(direction));
    }
  }

  /** Also puts back what an earlier deploy or process left, unless the pump has been restarted or replaced since. */
  async restoreAll(options: SendOptions, except: readonly Direction[] = []): Promise<void> {
    for (const direction of DIRECTIONS) {
      const left = this.memory.get<SpeedOverride>(keyOf(direction));
      if (!left || this.overrides.has(direction)) continue;
      if ([left.temporary, left.earlier].includes(await this.read(direction, options)))
        this.overrides.set(direction, left);
      else this.memory.delete(keyOf(direction));
    }
    await this.restore(options, except);
  }

  private write(direction: Direction, speed: number, options: SendOptions): Promise<void> {
    return this.endpoint.send(this.endpoint.commands[`set-${direction}-speed`], speed, options);
  }
}
