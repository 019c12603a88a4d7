import type { judge, PumpLog, Violation } from "./judge";

type Group = "totals" | "outcomes" | "frames" | "events";

/** What happened in one run or many, so that a clean result also shows what it has been through. */
export class Tally {
  readonly violations: Violation[] = [];
  readonly counts: Record<Group, Record<string, number>> = { totals: {}, outcomes: {}, frames: {}, events: {} };

  get strokes(): number {
    return this.counts.totals.strokes ?? 0;
  }

  count(group: Group, name: string, by = 1): void {
    this.counts[group][name] = (this.counts[group][name] ?? 0) + by;
  }

  addPump({ messages, moves }: PumpLog, { violations, emptyRepeats }: ReturnType<typeof judge>): void {
    this.violations.push(...violations);
    this.count("totals", "strokes", messages.length);
    this.count("totals", "moves", moves.length);
    this.count("totals", "empty strokes repeated", emptyRepeats);
    for (const { outcomes } of messages) for (const { code } of outcomes) this.count("outcomes", code);
  }

  add(other: Tally, label: string): void {
    this.violations.push(...other.violations.map(({ rule, detail }) => ({ rule, detail: `${label}: ${detail}` })));
    for (const [group, counts] of Object.entries(other.counts)) {
      for (const [name, count] of Object.entries(counts)) this.count(group as Group, name, count);
    }
  }

  describe(mostViolations = 20): string {
    const groups = Object.entries(this.counts).map(([group, counts]) => {
      const items = Object.entries(counts).sort(([, a], [, b]) => b - a);
      return `${group}: ${items.map(([name, count]) => `${name} ${count}`).join(", ")}`;
    });
    const shown = this.violations.slice(0, mostViolations).map(({ rule, detail }) => `  ${rule}: ${detail}`);
    return [...groups, `violations: ${this.violations.length}`, ...shown].join("\n");
  }
}
