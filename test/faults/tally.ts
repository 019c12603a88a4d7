import type { Findings, HeaterLog, PumpLog, Violation } from "./logs";

const GROUPS = ["totals", "outcomes", "heater outcomes", "frames", "events", "checks", "allowances"] as const;
type Group = (typeof GROUPS)[number];

/** What happened in one run or many, so that a clean result also shows what it has been through. */
export class Tally {
  readonly violations: Violation[] = [];
  readonly counts = Object.fromEntries(GROUPS.map((group) => [group, {}])) as Record<Group, Record<string, number>>;

  get strokes(): number {
    return this.counts.totals.strokes ?? 0;
  }

  count(group: Group, name: string, by = 1): void {
    this.counts[group][name] = (this.counts[group][name] ?? 0) + by;
  }

  /** A message that was refused as a duplicate does not count as a stroke. */
  addPump({ messages, moves }: PumpLog, findings: Findings): void {
    this.addFindings(findings);
    this.count("totals", "strokes", messages.filter(({ outcomes }) => outcomes[0]?.code !== "DUPLICATE").length);
    this.count("totals", "moves", moves.filter(({ ignored }) => !ignored).length);
    for (const { outcomes } of messages) for (const { code } of outcomes) this.count("outcomes", code);
  }

  addHeater({ messages }: HeaterLog, findings: Findings): void {
    this.addFindings(findings);
    this.count("totals", "heater messages", messages.length);
    for (const { outcome } of messages) if (outcome) this.count("heater outcomes", outcome.code);
  }

  add(other: Pick<Tally, "violations" | "counts">, label?: string): void {
    const prefix = label === undefined ? "" : `${label}: `;
    this.violations.push(...other.violations.map(({ rule, detail }) => ({ rule, detail: prefix + detail })));
    for (const [group, counts] of Object.entries(other.counts)) {
      for (const [name, count] of Object.entries(counts)) this.count(group as Group, name, count);
    }
  }

  describe(casesOfEachRule = 4): string {
    const groups = Object.entries(this.counts).flatMap(([group, counts]) => {
      const items = Object.entries(counts).sort(([, a], [, b]) => b - a);
      const sum = items.reduce((total, [, count]) => total + count, 0);
      const share = (count: number) => (group.endsWith("outcomes") ? ` (${((100 * count) / sum).toFixed(1)}%)` : "");
      const list = items.map(([name, count]) => `${name} ${count}${share(count)}`).join("; ");
      return list ? [`${group}: ${list}`] : [];
    });
    const shown = [...new Set(this.violations.map(({ rule }) => rule))].flatMap((rule) => {
      const cases = this.violations.filter((violation) => violation.rule === rule);
      return [`  ${rule} (${cases.length})`, ...cases.slice(0, casesOfEachRule).map(({ detail }) => `    ${detail}`)];
    });
    return [...groups, `violations: ${this.violations.length}`, ...shown].join("\n");
  }

  private addFindings({ violations, allowances, checks }: Findings): void {
    this.violations.push(...violations);
    for (const allowance of allowances) this.count("allowances", allowance);
    for (const check of checks) this.count("checks", check);
  }
}
