import { LhError } from "../../errors";
import type { Text } from "../../phrase";
import { BadRowsError, type RowProblem } from "../bad-rows";
import { MAX_ROWS, tooManyRows } from "../table/table";
import { dropFloatError } from "../units";
import { texts } from "./texts";
import type { WorklistRow } from "./worklist";

/** Rounded up, so that the figure is enough as a `rounding`. */
function upToTenths(percent: number): number {
  return Math.ceil(dropFloatError(percent * 10)) / 10;
}

/** A worklist while it is read: the good rows, rounded to whole µL, and what is wrong with the others. */
export class Draft {
  private readonly rows: WorklistRow[] = [];
  private readonly problems: RowProblem[] = [];
  private leastRounding = 0;
  private washIsDue = false;

  constructor(private readonly rounding: number) {}

  get hasProblems(): boolean {
    return this.problems.length > 0;
  }

  /** Refuses at once a file that has more than the limit of rows to come. */
  expect(count: number): void {
    if (this.rows.length + this.problems.length + count > MAX_ROWS) throw tooManyRows();
  }

  refuse(line: number, text: Text): void {
    this.expect(1);
    this.problems.push({ line, text });
  }

  /** Takes a row whose volume is in µL and may have a fraction. One of 0 µL is left out. */
  add(row: WorklistRow, describe = (problem: Text): Text => problem): void {
    const { line, volume } = row;
    if (volume === 0) return;
    const rounded = Math.round(volume);
    if (rounded < 1) return this.refuse(line, describe(texts.underOne({ volume })));
    const error = rounded === volume ? 0 : Number(((100 * Math.abs(rounded - volume)) / volume).toFixed(9));
    if (error > this.rounding) {
      this.leastRounding = Math.max(this.leastRounding, error);
      return this.refuse(line, describe(texts.notWhole({ volume, rounded, error: upToTenths(error) })));
    }
    this.expect(1);
    this.rows.push({ ...row, volume: rounded, ...(this.washIsDue && { washBefore: true }) });
    this.washIsDue = false;
  }

  wash(): void {
    this.washIsDue = true;
  }

  finish(): WorklistRow[] {
    if (this.problems.length > 0) {
      const advice =
        this.leastRounding > 0 ? texts.leastRounding({ rounding: upToTenths(this.leastRounding) }) : undefined;
      throw new BadRowsError(
        this.problems.sort((a, b) => a.line - b.line),
        this.problems.length,
        advice,
      );
    }
    const last = this.rows.at(-1);
    if (!last) throw new LhError("INVALID_INPUT", texts.noTransfers());
    if (this.washIsDue) last.washAfter = true;
    return this.rows;
  }
}
