import { sleep } from "../../../lib/clock";
import type { RowProgress, RunReport } from "../../../lib/operations/transfers/report";
import { DOUBTFUL_CHOICES, type DoubtfulChoice } from "../../../lib/operations/transfers/resume";
import type { Answer, Bench } from "./bench";
import type { Judge } from "./judge";
import type { Stage } from "./stage";

const MOST_TRIES = 300;
const RUN_ID = "plate";
const LEAVE_NEEDLE_MS = 2000;

/** Homes at the waste if the error says to, and otherwise just lets some time pass. */
export async function followAdvice(bench: Bench, stage: Stage, { code, text }: Answer): Promise<void> {
  const leastMs = /Leave the needle where it is/.test(text) ? LEAVE_NEEDLE_MS : 0;
  await sleep(bench.clock, Math.max(leastMs, bench.random.spread(1, 3000)));
  const saysToHome = ["NOT_HOMED", "UNFINISHED", "OVER_LIMIT"].includes(code) && /\b(home|empty)\b/i.test(text);
  if (saysToHome || bench.random.chance(0.3)) await stage.moveByHand(saysToHome ? "waste" : undefined);
  for (let mustHome = saysToHome; mustHome;) {
    const { lh } = await bench.send("home", ({ pump }, job) => pump.stroke({ name: "home" }, job));
    mustHome = /Home it again/.test(lh.warning ?? "");
  }
}

/** A person who starts the run and resumes it until it is done, and who does only what its errors say. */
export class Operator {
  private readonly announced = new Map<number, RowProgress["row"]>();

  constructor(
    private readonly bench: Bench,
    private readonly stage: Stage,
    private readonly judge: Judge,
    /** Other work on the pump, for which a run that stands still leaves time. */
    private readonly otherWork: () => Promise<void>,
  ) {}

  async finishRun(): Promise<void> {
    const { bench, judge } = this;
    let hasBegun = false;
    let choice: DoubtfulChoice | undefined;
    for (let tries = 0; tries < MOST_TRIES && bench.tally.violations.length === 0; tries++) {
      const answer = await (hasBegun ? this.resume(choice) : this.start());
      bench.tally.count("outcomes", answer.result?.state ?? answer.code);
      const report = answer.result ?? (answer.lh.report as RunReport | undefined);
      if (report && answer.code !== "killed") judge.report(report);
      if (report?.state === "done" || /ended as done/.test(answer.text)) return this.end(answer.result);
      hasBegun = !/has no unfinished run/.test(answer.text);
      choice = undefined;
      if (/msg\.doubtful/.test(answer.text)) {
        choice = bench.random.pick(DOUBTFUL_CHOICES);
        judge.decided(report.doubtfulRow, choice);
      }
      await followAdvice(bench, this.stage, answer);
      if (!choice && bench.random.chance(report?.state === "paused" ? 0.7 : 0.05)) await this.otherWork();
      const shown = (await bench.whenUp()).dosing.runs.report;
      if (shown && shown.state !== "running") judge.report(shown);
    }
    if (bench.tally.violations.length === 0) bench.violate("the run cannot be finished", `${MOST_TRIES} tries`);
  }

  /** A kill at the very end takes the report with it, which leaves the rows as they were announced. */
  private end(report?: RunReport): void {
    const { rows } = this.bench.setup;
    const told = rows.map((_, index) => this.announced.get(index));
    if (told.includes(undefined)) return this.bench.violate("a row was never announced", `${told.indexOf(undefined)}`);
    const differing = report?.rows.find(({ state }, index) => state !== told[index].state);
    if (differing) this.bench.violate("a row was announced wrongly", differing.to);
    this.judge.end(report?.rows ?? told);
  }

  private readonly onRow = ({ row }: RowProgress): void => {
    const index = this.bench.setup.rows.findIndex(({ line }) => line === row.line);
    this.announced.set(index, row);
    this.judge.row(row, index);
  };

  private start(): Promise<Answer<RunReport>> {
    const { rows, technique } = this.bench.setup;
    const request = { worklist: { rows, columns: {} }, technique, runId: RUN_ID, onRow: this.onRow };
    return this.bench.send("run", (host, job) =>
      host.dosing.runs.start({ ...request, ...this.stage.equipment(host) }, job),
    );
  }

  private resume(doubtful?: DoubtfulChoice): Promise<Answer<RunReport>> {
    this.bench.tally.count("totals", "resumes");
    return this.bench.send(`resume ${doubtful ?? ""}`, (host, job) =>
      host.dosing.runs.resume({ doubtful, equip: () => this.stage.equipment(host), onRow: this.onRow }, job),
    );
  }
}
