import { readWell } from "../../lib/input/well";
import type { RowReport, RunReport } from "../../lib/operations/transfers/report";
import type { PlateView, RunView } from "./api";

const MOST_PLATES = 4;
const MOST_WELLS = 1536;

type Well = PlateView["wells"][number];

function groupBy<Key>(rows: RowReport[], keyOf: (row: RowReport) => Key): [Key, RowReport[]][] {
  const groups = new Map<Key, RowReport[]>();
  for (const row of rows) {
    const group = groups.get(keyOf(row));
    if (group) group.push(row);
    else groups.set(keyOf(row), [row]);
  }
  return [...groups];
}

/** A well with several rows is done only when all are. */
function stateOf(rows: RowReport[]): Well["state"] {
  const has = (state: RowReport["state"]): boolean => rows.some((row) => row.state === state);
  if (has("doubtful")) return "doubtful";
  if (has("skipped")) return "skipped";
  if (!has("pending")) return "done";
  return has("done") ? "partial" : "pending";
}

/** A run by its destination wells. Of many plates, it has those from the one being filled. */
export function runView({ runId, state, total, done, rows, doubtfulRow }: RunReport): RunView {
  const all = groupBy(rows, (row) => row.toPlate);
  const open = all.findIndex(([, ofPlate]) => ofPlate.some((row) => row.state === "pending"));
  const first = Math.max(0, Math.min(open < 0 ? all.length : open, all.length - MOST_PLATES));
  let rowsNotShown = total;
  const plates = all.slice(first, first + MOST_PLATES).map(([name, ofPlate]): PlateView => {
    const groups = groupBy(ofPlate, (row) => row.to?.trim() || `#${row.line}`).slice(0, MOST_WELLS);
    const wells = groups.map(([well, ofWell]): Well => {
      rowsNotShown -= ofWell.length;
      return { ...readWell(well), state: stateOf(ofWell), volume: ofWell.reduce((sum, row) => sum + row.volume, 0) };
    });
    return { name, wells };
  });
  const doubtful = doubtfulRow === undefined ? undefined : rows[doubtfulRow];
  return { runId, state, total, done, doubtful, plates, rowsNotShown };
}
