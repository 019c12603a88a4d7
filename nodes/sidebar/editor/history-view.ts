import type { Entry } from "../../../lib/journal/record";
import { ask, editorLanguage } from "../../common/editor/admin";
import { asText } from "../../common/editor/values";
import { SIDEBAR_ROUTES as ROUTES, type HistoryView } from "../api";
import { box, buttons, download, hint, redraw, stateWord, type View } from "./parts";
import { Outcome } from "./tasks";
import { texts } from "./texts";

const UNITS: Record<string, string> = { aspirate: " µL", dispense: " µL", transfer: " µL", "set-target": " °C" };

/** A long journal takes time to read, so the pause before it is read again is a multiple of that time. */
const PAUSE_PER_READING = 20;
const SHORTEST_PAUSE_MS = 1000;

function entryRow({ time, command, value, outcome, from, to, message, simulated }: Entry): JQuery {
  const when = new Date(time).toLocaleString(editorLanguage(), {
    dateStyle: "medium",
    timeStyle: "medium",
    hour12: false,
  });
  const unit = typeof value === "number" ? (UNITS[command] ?? "") : "";
  const what = box("lh-sb-clipped", `${command} ${asText(value)}${unit}`);
  const result = box(`lh-sb-badge ${outcome === "ok" ? "lh-sb-good" : "lh-sb-bad"}`, stateWord(outcome));
  const wells = hint([from, to].filter(Boolean).join(" → "));
  // A device that has moved to hardware still has the records of its trials.
  const mark = simulated && box("lh-sb-badge lh-sb-simulated", texts.simulated());
  const row = box("lh-sb-entry", box("lh-sb-pair", what, mark, result), box("lh-sb-pair", hint(when), wells));
  return row.attr("title", message ?? what.text());
}

function rowsOf({ entries, problems }: Omit<HistoryView, "recordCount">): JQuery[] {
  const notes = [...problems, ...(entries.length === 0 ? [texts.noHistory()] : [])];
  return [...notes.map((note) => box("lh-sb-section", hint(note))), ...entries.map(entryRow)];
}

/** The latest entries of the journal, and all of them as a file. */
export function historyView(device: string): View {
  const outcome = new Outcome();
  const list = box("");
  let readAtCount: number | undefined;
  let mayReadAt = 0;
  async function load(): Promise<void> {
    const startedAt = performance.now();
    mayReadAt = Infinity;
    const { recordCount, ...history } = await ask<HistoryView>(ROUTES.history, { device }).finally(() => {
      const now = performance.now();
      mayReadAt = now + Math.max(SHORTEST_PAUSE_MS, PAUSE_PER_READING * (now - startedAt));
    });
    readAtCount = recordCount;
    redraw(list, history, rowsOf);
  }
  const csv = async (): Promise<void> => download("history.csv", await ask<string>(ROUTES.csv, { device }));
  const actions = buttons(
    outcome.button("refresh", texts.reload(), load, { onlyReads: true }),
    outcome.button("download", texts.csv(), csv, { onlyReads: true }),
  ).addClass("lh-sb-two");
  return {
    element: box("", box("lh-sb-section", actions, outcome.element), list),
    shown: () => void outcome.show(load),
    wants: () => "history",
    update(_view, detail) {
      const isStale = detail?.recordCount !== undefined && detail.recordCount !== readAtCount;
      // After a failure it is still stale, and so is tried again.
      if (isStale && performance.now() >= mayReadAt) load().catch(() => undefined);
    },
  };
}
