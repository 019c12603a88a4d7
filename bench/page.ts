import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { ROOT } from "../scripts/root";
import type { Figure } from "./bench";

const PAGE = join(ROOT, "docs", "performance.md");
const BETWEEN_MARKERS = /(?<=<!-- figures -->\n)[^]*(?=<!-- end of figures -->)/;
const SOFTWARE = /(?<=Software: ).*(?=\.$)/m;

export function tableLine(row: string, { work, ours, others = "" }: Figure): string {
  return `| \`${row}\` | ${work} | ${ours} | ${others} |`;
}

/** The figures as Markdown, with the conditions under which they were taken. */
export function tableOf(lines: string[], notes: string[]): string {
  const heading = ["| Row | Work | These nodes | For comparison |", "| --- | --- | --- | --- |"];
  return [...heading, ...lines, "", ...notes.map((note) => `- ${note}`)].join("\n");
}

/** Puts the figures into docs/performance.md. A row that was not measured keeps its lines, and the software for them. */
export async function writeIntoPage(allRows: string[], lines: string[], notes: string[]): Promise<void> {
  const page = readFileSync(PAGE, "utf8");
  const old = BETWEEN_MARKERS.exec(page)?.[0];
  if (old === undefined) throw new Error(`${PAGE} has lost the comments that mark its figures.`);
  const ofRow = (row: string, from: string[]): string[] => from.filter((line) => line.startsWith(`| \`${row}\``));
  const merged = allRows.flatMap((row) => ofRow(row, ofRow(row, lines).length > 0 ? lines : old.split("\n")));
  const earlier = merged.length > lines.length ? (SOFTWARE.exec(old)?.[0].split("; ") ?? []) : [];
  const withEarlier = (software: string): string =>
    [...new Set([...software.split("; "), ...earlier])].sort().join("; ");
  const table = tableOf(merged, notes).replace(SOFTWARE, withEarlier);
  const text = page.replace(BETWEEN_MARKERS, () => `\n${table}\n\n`);
  writeFileSync(PAGE, await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
