import { LhError } from "../../errors";
import type { Phrase } from "../../phrase";
import { show } from "../text";
import { volumeUnitOf, wordsOf } from "./headings";
import { texts } from "./texts";
import type { VolumeUnit } from "./worklist";

/** The unit of a column or a plate map. */
export interface ColumnUnit {
  /** What the file or `unit` states. */
  stated?: VolumeUnit;
  /** Where none is stated, why µL must not be assumed. */
  doubt?: LhError;
  /** A number with no unit is µL whatever units the other rows have, as in the list of objects that a flow builds. */
  rowsAreSeparate?: boolean;
}

/** In "2 mL tube" and "mg/mL", the unit is not that of the volumes. */
const SIZE_OR_CONCENTRATION = /(?:\d ?|\b(?:[pnuµμm]?(?:g|mol)|i?u|cells) ?\/ ?)[nuµμm]l(?![a-z])/gi;
const FOREIGN = /^(?:[pfcd]l|cc|[nuμmk]g|oz|drops?|%)$/;
/** A litre is more likely a µL that lost its µ. */
const UNCLEAR = /^\??(?:l|lit(?:er|re)s?)$|^[nm]ls$|^(?:milli|nano)|[^\p{ASCII}\p{sc=Han}μ].?l$/u;

/** An error about a whole column or file. Line 0 stands for the keys of a list. */
export function headerError(line: number, cause: Phrase): LhError {
  return new LhError("INVALID_INPUT", line > 0 ? texts.inHeader({ line, cause }) : cause);
}

function unitsIn(text: string): VolumeUnit[] {
  return [...new Set(wordsOf(text).flatMap((word) => volumeUnitOf(word) ?? []))];
}

/** Whether a text has nL or mL in it, in any sense. */
export function mentionsOtherUnit(text: string): boolean {
  return unitsIn(text).some((unit) => unit !== "µL");
}

/** The unit by a heading and the node's `unit`, which must agree. */
export function unitOfHeading(text: string, line: number, unit?: VolumeUnit): ColumnUnit {
  const heading = show(text);
  const own = text.replace(SIZE_OR_CONCENTRATION, " ");
  const words = wordsOf(own);
  const [written, other] = unitsIn(own);
  if (other && !unit) throw headerError(line, texts.unclearUnit({ heading }));
  if (other) return { stated: unit };
  if (!written && words.some((word) => FOREIGN.test(word))) throw headerError(line, texts.foreignUnit({ heading }));
  if (written && unit && written !== unit) throw headerError(line, texts.unitContradicts({ unit, heading, written }));
  if (written ?? unit) return { stated: written ?? unit };
  if (words.join("") === "transfervolume") return { doubt: headerError(line, texts.echoUnit({ heading })) };
  const isUnclear = /[([（【]/.test(text) || words.some((word) => UNCLEAR.test(word)) || mentionsOtherUnit(text);
  return isUnclear ? { doubt: headerError(line, texts.unclearUnit({ heading })) } : {};
}

/** A title or note such as "All volumes in nL" casts doubt on µL. "1.5 mL tubes" and "mg/mL" do not. */
export function doubtFromNote(cells: string[], line: number): LhError | undefined {
  const isAboutUnit = (cell: string): boolean => {
    const text = cell.replace(SIZE_OR_CONCENTRATION, " ");
    // In capitals, ML and NL are more likely initials.
    return mentionsOtherUnit(/vol|unit/i.test(text) ? text : text.replace(/\b[MN]L\b/g, ""));
  };
  const note = cells.find((cell) => /^transfer ?volume$/i.test(cell) || (/l|升/i.test(cell) && isAboutUnit(cell)));
  return note === undefined ? undefined : headerError(line, texts.unclearUnit({ heading: show(note) }));
}
