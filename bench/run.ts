import { arch, availableParallelism, cpus, loadavg, release, totalmem, type } from "node:os";
import { parseArgs } from "node:util";
import { messageOf } from "../lib/errors";
import { median } from "../lib/liquid/statistics";
import { Bench, type Conditions, type Figure, type Options, type Row } from "./bench";
import { tableLine, tableOf, writeIntoPage } from "./page";
import { dead } from "./rows/dead";
import { idle } from "./rows/idle";
import { journal } from "./rows/journal";
import { kept } from "./rows/kept";
import { meter, queued, single, unpaced } from "./rows/reads";
import { scaling } from "./rows/scaling";
import { curve, pumps, stroke } from "./rows/strokes";
import { check, worklist } from "./rows/worklist";

const ROWS = [
  single,
  unpaced,
  queued,
  meter,
  stroke,
  curve,
  pumps,
  worklist,
  check,
  journal,
  kept,
  dead,
  scaling,
  idle,
];
const USAGE = `Usage: npm run bench -- [--write] [--profile] [--rounds N] [ROW ...]\nRows: ${ROWS.map(({ name }) => name).join(" ")}`;

function readArguments(): Options & { rows: Row[]; write?: boolean } {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: { write: { type: "boolean" }, profile: { type: "boolean" }, rounds: { type: "string" } },
    });
    const unknown = positionals.find((name) => !ROWS.some((row) => row.name === name));
    if (unknown !== undefined) throw new Error(`There is no row "${unknown}".`);
    if (!/^[1-9]\d?$/.test(values.rounds ?? "1")) throw new Error("--rounds takes a whole number from 1 to 99.");
    if (values.write && values.profile) throw new Error("The profiler spoils the figures, so leave out --write.");
    return {
      write: values.write,
      rows: ROWS.filter(({ name }) => positionals.length === 0 || positionals.includes(name)),
      rounds: values.rounds === undefined ? undefined : Number(values.rounds),
      profile: values.profile,
    };
  } catch (error) {
    throw new Error(`${messageOf(error)}\n${USAGE}`, { cause: error });
  }
}

/** A row that cannot be measured fails the run, but not the other rows. */
async function figuresOf(row: Row, options: Options, conditions: Conditions): Promise<Figure[]> {
  const bench = new Bench(row, options, conditions);
  try {
    return await row.measure(bench).finally(() => bench.close());
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
    return [];
  }
}

function describe({ versions, lateMs }: Conditions, loadBefore: number): string[] {
  const late = lateMs.flat();
  const memory = `${(totalmem() / 2 ** 30).toFixed(0)} GiB`;
  return [
    `Hardware: ${cpus()[0]?.model}, ${availableParallelism()} cores, ${memory}, ${type()} ${release()} ${arch()}. Load before the run: ${loadBefore.toFixed(1)}.`,
    `Software: ${[...versions].sort().join("; ")}.`,
    `The devices were simulated.${late.length > 0 ? ` Their paced replies were a median of ${(1000 * median(late)).toFixed(0)} µs late.` : ""}`,
  ];
}

async function main(): Promise<void> {
  const { rows, write, ...options } = readArguments();
  const [loadBefore = NaN] = loadavg();
  const conditions: Conditions = { versions: new Set(), lateMs: [] };
  const lines: string[] = [];
  for (const row of rows) {
    const startedAt = performance.now();
    const figures = await figuresOf(row, options, conditions);
    const seconds = ((performance.now() - startedAt) / 1000).toFixed(0);
    console.error(`${row.name} ${figures.length > 0 ? "took" : "FAILED after"} ${seconds} s.`);
    lines.push(...figures.map((figure) => tableLine(row.name, figure)));
  }
  const notes = describe(conditions, loadBefore);
  if (options.profile) notes.push("The profiler was on, and slowed our nodes alone.");
  console.log(`\n${tableOf(lines, notes)}`);
  if (write && lines.length > 0)
    await writeIntoPage(
      ROWS.map(({ name }) => name),
      lines,
      notes,
    );
}

// Ending through exit removes the temporary folders. The child processes end with this one.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
