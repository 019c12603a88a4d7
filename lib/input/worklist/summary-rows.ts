import { meanings, parseNumeral } from "../numeral";
import { isSummaryLabel, MAX_HEADING, plain } from "../table/labels";

export const LIKE_A_WELL = /^[a-z]{1,2}\W?\d{1,3}\b/i;
const TOTAL = /^(?:(?:grand |sub ?)?totals?|sum|summe|gesamt\S*)(?: |$)|^(?:总|合计|小计)/;
/** Also the usual name of a standard, so it is a statistic only below another one. */
const STANDARD = "std";

/** `unclear` may be a total or a transfer. Skipping a transfer loses a dose, and dosing a total adds one. */
export type RowKind = "transfer" | "summary" | "unclear";

/** The columns that some row of the list fills. */
interface Layout {
  volume: number;
  wells: number[];
  destination?: number;
}

function figuresIn(cell = ""): number[] {
  const numeral = cell.length > MAX_HEADING ? undefined : parseNumeral(cell);
  return numeral ? meanings(numeral) : [];
}

/** Tells a list's totals and means from transfers that only have such a name. */
export class SummaryRows {
  private readonly kinds = new Map<string[], RowKind>();

  constructor(
    rows: string[][],
    private readonly layout: Layout,
  ) {
    const labelled = new Set(rows.filter((cells) => this.isLabelled(cells)));
    if (labelled.size === 0) return;
    const dosed = rows.filter((cells) => !labelled.has(cells) && figuresIn(cells[layout.volume]).length > 0);
    const onlyGridWells = dosed.length > 0 && dosed.every((cells) => this.hasGridWell(cells));
    const sums = { all: 0, section: 0 };
    let isBelowSummary = false;
    for (const cells of rows) {
      const kind: RowKind = labelled.has(cells)
        ? this.judge(cells, Object.values(sums), { onlyGridWells, isBelowSummary })
        : "transfer";
      const [volume] = figuresIn(cells[layout.volume]);
      if (kind !== "transfer") {
        this.kinds.set(cells, kind);
        sums.section = 0;
      } else if (volume !== undefined) {
        sums.all += volume;
        sums.section += volume;
      }
      if (volume !== undefined) isBelowSummary = kind === "summary";
    }
  }

  kindOf(cells: string[]): RowKind {
    return this.kinds.get(cells) ?? "transfer";
  }

  hasGridWell(cells: string[]): boolean {
    return this.layout.wells.some((index) => LIKE_A_WELL.test(cells[index] ?? ""));
  }

  private isLabelled(cells: string[]): boolean {
    if (this.hasGridWell(cells)) return false;
    const label = cells.find(Boolean) ?? "";
    return /^\D/.test(label) && (isSummaryLabel(label) || TOTAL.test(plain(label)));
  }

  private judge(cells: string[], sums: number[], list: { onlyGridWells: boolean; isBelowSummary: boolean }): RowKind {
    const { volume, wells, destination } = this.layout;
    const labelAt = cells.findIndex(Boolean);
    const label = plain(cells[labelAt] ?? "");
    if (label === STANDARD && !list.isBelowSummary) return "transfer";
    if (labelAt === volume) return "transfer";
    const lacksWell = wells.some((index) => !cells[index]);
    const hasOwnWells = wells.length > 0 && !lacksWell && destination !== labelAt;
    const figures = figuresIn(cells[volume]);
    const addsUp = TOTAL.test(label) && sums.some((sum) => figures.some((figure) => Math.abs(figure - sum) < 1e-6));
    if (hasOwnWells && !list.onlyGridWells) return addsUp ? "unclear" : "transfer";
    if (addsUp || figures.length === 0) return "summary";
    // "Total RNA" is more likely a sample.
    return isSummaryLabel(label) && (lacksWell || list.onlyGridWells) ? "summary" : "unclear";
  }
}
