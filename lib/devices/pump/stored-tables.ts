import type { Command } from "../../commands/command";
import { hasCode } from "../../errors";
import type { SendOptions } from "../base/endpoint";
import type { Memory } from "../base/memory";
import type { CheckedEndpoint } from "./checked-endpoint";
import { TABLE_COUNT, type CalibrationPoint, type CalibrationSlot, type Direction } from "./fields";
import { correctionsOf } from "./travel";

/** A table that a write has replaced. The pump goes on using it until it restarts. */
interface ReplacedTable extends CalibrationSlot {
  points: CalibrationPoint[];
  /** If so, a pump that is found not homed has restarted since. */
  wasHomed: boolean;
}

const REPLACED = "replaced-tables";
const MOST_REPLACED = 64;
/** A table is 13 frames on CAN, so at 10% loss only one read in four comes whole. */
const TABLE_READ = { attempts: 8, rounds: { ascii: 2, rtu: 2, can: 6 } };

/** The calibration tables that may be changing a pump's travel. They are read only when a stroke needs explaining. */
export class StoredTables {
  private readonly cache = new Map<string, CalibrationPoint[]>();
  private cacheEpoch?: number;

  constructor(
    private readonly endpoint: CheckedEndpoint,
    private readonly memory: Memory,
  ) {}

  /** Each correction that a table might make to this volume. No command tells which table is in use. */
  async *corrections(direction: Direction, volume: number, options: SendOptions): AsyncGenerator<number> {
    for (const table of this.replaced) if (table.direction === direction) yield* correctionsOf(table.points, volume);
    for (let table = 0; table < TABLE_COUNT; table++) {
      yield* correctionsOf(await this.read({ table, direction }, options), volume);
    }
  }

  /** Keeps the table that is about to be overwritten. A pump that will not give it may still be written to. */
  async beforeWrite({ table, direction }: CalibrationSlot, options: SendOptions): Promise<void> {
    const { endpoint } = this;
    try {
      const wasHomed = (await endpoint.ask(endpoint.commands["get-home-status"], options)) === "homed";
      const points = await this.read({ table, direction }, options);
      if (points.length > 0) this.keep([...this.replaced, { table, direction, points, wasHomed }]);
    } catch (error) {
      if (!hasCode(error, "TIMEOUT", "BAD_REPLY", "DEVICE_ERROR")) throw error;
    } finally {
      this.cache.clear();
    }
  }

  /** `isCertain` is false where the pump is merely found not homed, which it may have been all along. */
  noteRestart(isCertain: boolean): void {
    this.cache.clear();
    if (this.replaced.length > 0) this.keep(this.replaced.filter(({ wasHomed }) => !isCertain && !wasHomed));
  }

  private get replaced(): ReplacedTable[] {
    return this.memory.get<ReplacedTable[]>(REPLACED) ?? [];
  }

  /** The oldest are kept, since the first table replaced after a restart is the one in use. */
  private keep(tables: ReplacedTable[]): void {
    if (tables.length > 0) void this.memory.set(REPLACED, tables.slice(0, MOST_REPLACED));
    else this.memory.delete(REPLACED);
  }

  private async read(slot: CalibrationSlot, options: SendOptions): Promise<CalibrationPoint[]> {
    const { endpoint, cache } = this;
    if (this.cacheEpoch !== endpoint.bus.epoch) cache.clear();
    this.cacheEpoch = endpoint.bus.epoch;
    const key = `${slot.table} ${slot.direction}`;
    const points = cache.get(key) ?? (await this.patiently(endpoint.commands["get-calibration"], slot, options)).points;
    cache.set(key, points);
    return points;
  }

  /** Goes on asking while the pump still answers a short read. */
  private async patiently<Value, Result>(
    command: Command<Value, Result>,
    value: Value,
    options: SendOptions,
  ): Promise<Result> {
    const { endpoint } = this;
    const { attempts, rounds } = TABLE_READ;
    for (let round = 1; ; round++) {
      try {
        return await endpoint.send(command, value, { ...options, attempts });
      } catch (error) {
        if (round === rounds[endpoint.unchecked.wire] || !hasCode(error, "TIMEOUT", "BAD_REPLY")) throw error;
        await endpoint.ask(endpoint.commands["get-home-status"], options);
      }
    }
  }
}
