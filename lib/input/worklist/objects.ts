import { LhError } from "../../errors";
import { refusalText } from "../quantity";
import { cellText } from "../table/table";
import { isPlainObject, show } from "../text";
import type { Draft } from "./draft";
import { ListReader } from "./list";
import { texts } from "./texts";
import type { WorklistOptions } from "./worklist";

const MAX_KEYS = 200;

function isScalar(value: unknown): boolean {
  return value === undefined || value === null || typeof value === "string" || typeof value === "number";
}

/** Reads a list of objects, whose keys are taken as headings. Gives the headings that it took. */
export function readObjects(items: unknown[], options: WorklistOptions, draft: Draft): Record<string, string> {
  draft.expect(items.length);
  for (const [index, item] of items.entries()) {
    if (!isPlainObject(item)) draft.refuse(index + 1, refusalText(item, texts.row(), texts.giveObject()));
  }
  if (items.length === 0 || draft.hasProblems) return {};
  const objects = items as Record<string, unknown>[];
  const indexes = new Map<string, number>();
  const rows = objects.map((object) => {
    const cells: string[] = [];
    for (const [key, value] of Object.entries(object)) {
      if (value === undefined) continue;
      const index = indexes.get(key) ?? indexes.size;
      if (index >= MAX_KEYS) throw new LhError("INVALID_INPUT", texts.tooManyKeys({ limit: MAX_KEYS }));
      indexes.set(key, index);
      cells[index] = cellText(value);
    }
    return cells;
  });
  const reader = new ListReader({ headings: [...indexes.keys()], line: 0, rows }, options);
  const taken = reader.headingsTaken();
  const keys = Object.values(taken);
  for (const [index, object] of objects.entries()) {
    const key = keys.find((each) => !isScalar(object[each]));
    if (key)
      draft.refuse(index + 1, refusalText(object[key], texts.column({ heading: show(key) }), texts.giveScalar()));
  }
  if (!draft.hasProblems) reader.readInto(draft);
  return taken;
}
