import { LhError } from "../../errors";
import type { Text } from "../../phrase";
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

const FOREIGN = /^(?:[pfcd]l|cc|[nuμmk]?g|oz|drops?|%)$/;
/** A litre is more likely a µL that lost its µ. */
const UNCLEAR = /^\??(?:l|lit(?:er|re)s?)$|[^\p{ASCII}\p{sc=Han}μ].?l$/u;

/** An error about a whole column or file. Line 0 stands for the keys of a list. */
export function headerError(line: number, cause: Text): LhError {
  return new LhError("INVALID_INPUT", line > 0 ? texts.inHeader({ line, cause }) : cause);
}

/** The unit by a heading and the node's `unit`, which must agree. */
export function unitOfHeading(text: string, line: number, unit?: VolumeUnit): ColumnUnit {
  const heading = show(text);
  const words = wordsOf(text);
  // In "Volume from 15 mL tube" the unit is the tube's.
  const isSize = (index: number): boolean => /^\d+$/.test(words[index - 1] ?? "") && index < words.length - 1;
  const [written, other] = new Set(words.flatMap((word, index) => (isSize(index) ? [] : (volumeUnitOf(word) ?? []))));
  if (other && !unit) throw headerError(line, texts.unclearUnit({ heading }));
  if (other) return { stated: unit };
  if (!written && words.some((word) => FOREIGN.test(word))) throw headerError(line, texts.foreignUnit({ heading }));
  if (written && unit && written !== unit) throw headerError(line, texts.unitContradicts({ unit, heading, written }));
  if (written ?? unit) return { stated: written ?? unit };
  if (words.join("") === "transfervolume") return { doubt: headerError(line, texts.echoUnit({ heading })) };
  const isUnclear = /[([（【]/.test(text) || words.some((word) => UNCLEAR.test(word) || volumeUnitOf(word));
  return isUnclear ? { doubt: headerError(line, texts.unclearUnit({ heading })) } : {};
}

/** A title or note such as "All volumes in nL" casts doubt on µL. "1.5 mL tubes" and "mg/mL" do not. */
export function doubtFromNote(cells: string[], line: number): LhError | undefined {
  const note = cells.find((cell) => {
    const words = wordsOf(
      cell
        .slice(0, 200)
        .replace(/[\d/]\s*[nm]l\b/gi, "")
        .slice(-60),
    );
    return words.some((word) => (volumeUnitOf(word) ?? "µL") !== "µL");
  });
  return note === undefined ? undefined : headerError(line, texts.unclearUnit({ heading: show(note) }));
}
