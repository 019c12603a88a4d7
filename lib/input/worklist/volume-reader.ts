import type { Text } from "../../phrase";
import { type DecimalMark, decimalMarkShown, meanings, type Numeral, parseNumeral } from "../numeral";
import { refusalText } from "../quantity";
import { MAX_VALUE, show } from "../text";
import { dropFloatError } from "../units";
import { volumeUnitOf } from "./headings";
import { texts } from "./texts";
import type { ColumnUnit } from "./volume-unit";
import type { VolumeUnit } from "./worklist";

const MICROLITRES: Record<VolumeUnit, number> = { nL: 0.001, µL: 1, mL: 1000 };
const MAX_VOLUME = 1e9;
const NO_TRANSFER = /^[x×ｘ\-－−–—]$/i;

/** A volume as it stands in a file, with the cell of a unit column if there is one. */
export interface VolumeCell {
  text: string;
  unit?: string;
}

function isNoTransfer(text: string): boolean {
  return NO_TRANSFER.test(text);
}

/** Reads the volumes of one file. It sees all of them first, because one may show what "1,500" means in another. */
export class VolumeReader {
  private readonly numerals = new Map<string, Numeral | undefined>();
  private readonly mark?: DecimalMark;
  private readonly hasOtherUnits: boolean;

  /** `delimiter` is the text file's. The cells of a workbook or a list are each read by themselves. */
  constructor(
    cells: VolumeCell[],
    private readonly unit: ColumnUnit,
    delimiter?: string,
  ) {
    const numerals = [...new Set(cells.map(({ text }) => text))].flatMap((text) => this.numeralOf(text) ?? []);
    const units = new Set([...numerals, ...cells].map((each) => each.unit ?? ""));
    this.hasOtherUnits =
      !unit.rowsAreSeparate && [...units].some((written) => (volumeUnitOf(written) ?? "µL") !== "µL");
    if (delimiter === undefined) return;
    // A program that writes three decimals writes them in every row.
    const allHavePoints = [...this.numerals].every(([text, numeral]) => !numeral || /^0$|^\d+\.\d+[^,]*$/.test(text));
    this.mark = decimalMarkShown(numerals) ?? (delimiter === "," && allHavePoints ? "." : undefined);
  }

  /** The µL, which are 0 for no transfer, or what is wrong with the cell. */
  read({ text, unit = "" }: VolumeCell): number | Text {
    if (isNoTransfer(text)) return 0;
    const wrong = (cause: Text): Text => refusalText(text, texts.volume(), cause);
    const numeral = this.numeralOf(text);
    if (!numeral) return wrong(texts.giveVolume());
    const [small = 0, large] = meanings(numeral);
    if (small < 0) return wrong(texts.negative());
    const value = large === undefined ? small : this.mark && numeral.values[this.mark];
    if (value === undefined) return wrong(texts.ambiguous({ small, large: large ?? small }));
    if (value === 0) return 0;

    let { stated } = this.unit;
    for (const written of [numeral.unit, unit]) {
      if (written === "") continue;
      const own = volumeUnitOf(written);
      if (!own) return wrong(texts.otherUnit({ written: show(written) }));
      if (stated && stated !== own) return wrong(texts.twoUnits({ first: stated, second: own }));
      stated = own;
    }
    if (!stated && this.unit.doubt) throw this.unit.doubt;
    if (!stated && this.hasOtherUnits) return wrong(texts.missingUnit());
    const volume = value * MICROLITRES[stated ?? "µL"];
    if (volume > MAX_VOLUME) return wrong(texts.tooLarge());
    return Number.isInteger(volume) ? volume : dropFloatError(volume);
  }

  private numeralOf(text: string): Numeral | undefined {
    if (!this.numerals.has(text)) this.numerals.set(text, text.length > MAX_VALUE ? undefined : parseNumeral(text));
    return this.numerals.get(text);
  }
}
