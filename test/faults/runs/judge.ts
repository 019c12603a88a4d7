import type { Dose } from "../../../lib/liquid/transfer-plan";
import type { RowReport, RunReport } from "../../../lib/operations/transfers/report";
import type { DoubtfulChoice } from "../../../lib/operations/transfers/resume";
import type { Bench } from "./bench";

/** The pump reports nanolitres. */
const EXACT_UL = 0.01;
/** Less travel than the pump can tell from standing still. */
const TRACE_UL = 0.1;

/** Holds what the product says against the µL in the simulated wells. */
export class Judge {
  private readonly decisions = new Map<number, DoubtfulChoice[]>();

  constructor(private readonly bench: Bench) {}

  decided(row: number, choice: DoubtfulChoice): void {
    this.decisions.set(row, [...(this.decisions.get(row) ?? []), choice]);
    if (this.bench.setup.killsAlone) this.bench.violate("a kill needed a decision", `row ${row}`);
  }

  /** For a run that stands still. */
  report(report: RunReport): void {
    const { bench } = this;
    bench.tally.count("totals", "reports judged");
    report.rows.forEach((row, index) => this.row(row, index));
    const done = report.rows.filter(({ state }) => state === "done").length;
    if (report.done !== done || report.total !== bench.setup.rows.length) bench.violate("wrong count", `${done} done`);
  }

  row({ state, delivered = 0 }: RowReport, index: number): void {
    const dose = this.bench.setup.rows[index];
    const choices = this.decisions.get(index) ?? [];
    const most = dose.volume * (1 + choices.filter((choice) => choice === "repeat").length);
    if (state === "skipped" && !choices.includes("skip")) this.bench.violate("skipped unasked", dose.to);
    if (state === "pending" && choices.length === 0) this.holds("a pending row is not dry", dose, 0, 0);
    else if (state === "done" && most === dose.volume) this.holds("a done row is wrong", dose, most, most);
    else
      this.holdsUnlessMixing(`a ${state} row is out of bounds`, dose, state === "done" ? dose.volume : delivered, most);
  }

  /** A mix that is cut short keeps some of the well's liquid. */
  holdsUnlessMixing(rule: string, dose: Dose, least: number, most: number): void {
    const { deck, clock } = this.bench;
    const isCut = deck
      .well(dose.to)
      .mixes.some(({ outcome, endsAt }) => outcome !== "finished" || endsAt > clock.now());
    this.holds(rule, dose, isCut ? 0 : least, most);
  }

  /** The well must hold so many µL of its own source's liquid, and nothing else. */
  holds(rule: string, { from, to }: Dose, least: number, most: number): void {
    const { bench } = this;
    const well = bench.deck.well(to);
    // A corrected volume is rounded to whole µL for each dispense.
    const { liquidFactor } = bench.setup;
    const slack = EXACT_UL + (liquidFactor === 1 || most === 0 ? 0 : (0.5 * well.dispenses) / liquidFactor);
    const own = well.volumeOf((fluid) => fluid === from);
    if (own < least - slack || own > most + slack) bench.violate(rule, `${to} has ${own} µL, not ${least} to ${most}`);
    if (well.total - own > EXACT_UL) bench.violate("wrong liquid", `${to} has ${well.total - own} µL of another`);
  }

  /** For the run's last report. */
  end(rows: RowReport[]): void {
    const { bench } = this;
    const { deck, tally } = bench;
    rows.forEach((row, index) => {
      this.row(row, index);
      const isRepeated = row.state === "done" && this.decisions.get(index)?.includes("repeat");
      tally.count("totals", `rows ${isRepeated ? "repeated on request" : row.state}`);
      if (row.state !== "done" && row.state !== "skipped") bench.violate("ended with an open row", row.to);
    });
    for (const from of new Set(bench.setup.rows.map((row) => row.from))) {
      this.holds("a source is spoiled", { volume: 0, from, to: from }, 0, Infinity);
    }
    const rest = deck.liquidInTip * deck.travelPerUl;
    const unseen = Math.min(deck.leftByHome, 0.05 * bench.setup.pumps[0].capacity + 5);
    if (rest > TRACE_UL + unseen) bench.violate("liquid left in the tip", `${deck.liquidInTip} µL`);
    else if (rest > TRACE_UL) tally.count("allowances", "a rest that passes for the pump's empty position");
    if (deck.well("the floor").total + deck.well("air").total > EXACT_UL) bench.violate("spilled", "outside any well");
  }
}
