import { LhError } from "../../errors";
import type { Text } from "../../phrase";
import { linesOf } from "../table/delimited-text";
import { MAX_ROWS, tooManyRows } from "../table/table";
import { MAX_VALUE, show } from "../text";
import { dropFloatError } from "../units";
import { readWell } from "../well";
import type { Draft } from "./draft";
import { texts } from "./texts";
import { VolumeReader } from "./volume-reader";
import type { VolumeUnit, WorklistRow } from "./worklist";

/** An A, a D, a wash and a comment for each row, and some to spare. */
const MAX_RECORDS = 5 * MAX_ROWS;
const WASH = /^(?:W[1-4D]?|F)$/;
/** The fields of an A or D line, and of an R line, by their place. */
const STROKE = { rack: 1, position: 4, tube: 5, volume: 6, tipMask: 9, least: 7, most: 11 };
const REAGENT = { source: 1, sourceFrom: 4, sourceTo: 5, destination: 6, from: 9, to: 10, volume: 11, excluded: 16 };

/** The last A line, and how much of it the D lines have used. */
interface Aspirate {
  line: number;
  source: Pick<WorklistRow, "from" | "fromPlate">;
  volume: number;
  tipMask?: string;
  dispensed?: number;
}

/** Whether a text begins with a Tecan record. A plate map with such a letter in its corner does not count. */
export function isGwl(text: string): boolean {
  return /^\s*(?:[BFW] *[\r\n]\s*)?(?:[ADRCBSF]|W[1-4D]?) *;(?! *0?1 *; *0?2 *[;\r\n])/i.test(text);
}

/** A rack's label, or else its barcode, which is the next field. */
function rackOf(fields: string[], index: number): string | undefined {
  return fields[index] || fields[index + 1] || undefined;
}

function wholeNumbers(fields: (string | undefined)[]): number[] {
  return fields.map((field = "") => (/^\d{1,9}$/.test(field) && Number(field) > 0 ? Number(field) : NaN));
}

/** Follows the records of a Tecan worklist as one needle would. */
class GwlReader {
  private aspirate?: Aspirate;
  private readonly volumes = new VolumeReader([], { stated: "µL" });

  constructor(private readonly draft: Draft) {}

  /** Reads one record, and says what is wrong with it. */
  read(fields: string[], line: number): Text | undefined {
    const record = fields[0]?.toUpperCase() ?? "";
    if (record === "A" || record === "D") return this.stroke(record, fields, line);
    if (record === "R") return this.reagent(fields, line);
    if (WASH.test(record)) {
      this.endLoad();
      this.draft.wash();
      return undefined;
    }
    // A B with fields is a script command, which may pipette too.
    const isPassedOver = record === "C" || record === "S" || (fields.length === 1 && record === "B");
    return isPassedOver ? undefined : texts.unknownRecord({ record: show(fields.join(";")) });
  }

  endLoad(): void {
    if (this.isUnused(this.aspirate)) this.draft.refuse(this.aspirate.line, texts.neverDispensed());
    this.aspirate = undefined;
  }

  private isUnused(aspirate?: Aspirate): aspirate is Aspirate {
    return aspirate !== undefined && aspirate.dispensed === undefined && aspirate.volume > 0;
  }

  /** Tecan writes a decimal point, so 1.125 gets a fourth decimal, which keeps it from reading as thousands. */
  private volumeOf(text = ""): number | Text {
    return this.volumes.read({ text: text.replace(/^\d+\.\d{3}$/, "$&0") });
  }

  private stroke(record: "A" | "D", fields: string[], line: number): Text | undefined {
    const position = fields[STROKE.position] || fields[STROKE.tube];
    const volume = this.volumeOf(fields[STROKE.volume]);
    let problem = typeof volume === "number" ? undefined : volume;
    if (!position) problem = texts.noPosition();
    if (fields.length < STROKE.least || fields.length > STROKE.most) {
      problem = texts.fieldCount({ record, needed: `${STROKE.least}–${STROKE.most}`, count: fields.length });
    }
    const [well, plate] = [position && readWell(position).well, rackOf(fields, STROKE.rack)];
    const tipMask = fields[STROKE.tipMask];
    const before = this.aspirate;
    if (record === "A") {
      // After a bad A, its D lines are not blamed as well.
      const source = { from: well, ...(plate && { fromPlate: plate }) };
      this.aspirate = { line, source, tipMask, volume: problem ? NaN : Number(volume) };
      return this.isUnused(before) ? texts.severalTips({ line: before.line }) : problem;
    }
    if (!before) return problem ?? (volume === 0 ? undefined : texts.noAspirate());
    const dispensed = dropFloatError((before.dispensed ?? 0) + (problem ? 0 : Number(volume)));
    before.dispensed = dispensed;
    if (problem) return problem;
    if (tipMask && before.tipMask && tipMask !== before.tipMask) return texts.otherTip({ line: before.line });
    if (dispensed > before.volume) return texts.overAspirate({ dispensed, line: before.line, drawn: before.volume });
    this.draft.add({ line, volume: Number(volume), ...before.source, to: well, ...(plate && { toPlate: plate }) });
    return undefined;
  }

  /** One reagent goes to a range of wells. Its source range is one trough, so the needle draws at the first position. */
  private reagent(fields: string[], line: number): Text | undefined {
    this.endLoad();
    if (fields.length <= REAGENT.volume)
      return texts.fieldCount({ record: "R", needed: REAGENT.excluded, count: fields.length });
    const volume = this.volumeOf(fields[REAGENT.volume]);
    if (typeof volume !== "number") return volume;
    const [source = NaN, sourceTo = NaN, first = NaN, last = NaN] = wholeNumbers(
      [REAGENT.sourceFrom, REAGENT.sourceTo, REAGENT.from, REAGENT.to].map((index) => fields[index]),
    );
    const excluded = new Set(wholeNumbers(fields.slice(REAGENT.excluded).filter(Boolean)));
    if (!(source <= sourceTo && first <= last) || excluded.has(NaN)) return texts.badRange();
    if (volume === 0) return undefined;
    this.draft.expect(last - first + 1 - excluded.size);
    const [fromPlate, toPlate] = [rackOf(fields, REAGENT.source), rackOf(fields, REAGENT.destination)];
    const row = { line, volume, from: String(source), ...(fromPlate && { fromPlate }), ...(toPlate && { toPlate }) };
    for (let well = first; well <= last; well++) {
      if (!excluded.has(well)) this.draft.add({ ...row, to: String(well) });
    }
    return undefined;
  }
}

/** Reads a Tecan .gwl file into a draft. Each D is a row from the A before it. */
export function readGwl(text: string, draft: Draft, unit: VolumeUnit = "µL"): void {
  if (unit !== "µL") throw new LhError("INVALID_INPUT", texts.gwlUnit({ unit }));
  const lines = linesOf(text, MAX_RECORDS + 1);
  if (lines.length > MAX_RECORDS) throw tooManyRows();
  const reader = new GwlReader(draft);
  for (const [index, line] of lines.entries()) {
    const fields = line.split(";").map((field) => field.trim().slice(0, MAX_VALUE));
    // A spreadsheet pads every line with empty fields.
    fields.length = fields.findLastIndex((field) => field !== "") + 1;
    const problem = fields.length > 0 ? reader.read(fields, index + 1) : undefined;
    if (problem !== undefined) draft.refuse(index + 1, problem);
  }
  reader.endLoad();
}
