import { isUnitHeading, plain } from "../table/labels";
import { listed } from "../table/table";
import { show } from "../text";
import { type Heading, readHeading, type Side } from "./headings";
import { texts } from "./texts";
import { headerError } from "./volume-unit";
import type { WorklistOptions } from "./worklist";

export const SIDES = ["from", "to"] as const;
const PROPERTIES = ["volumeColumn", "fromColumn", "toColumn"] as const;
const SAMPLE_ROWS = 20;
const REAGENT = /^(?:reagents?|试剂) ?(?:name|名称)?$/;
const SAMPLE_NAMES = /sample|name|id\b|label|liquid|reagent|group|note|样[品本]|名称|编号|试剂/i;

/** Where a list's values are, as indexes into its rows. */
export interface Columns {
  volume: number;
  unit?: number;
  /** One column with the well, or two with its row and its column. */
  from?: number[];
  to?: number[];
  fromPlate?: number;
  toPlate?: number;
}

interface Column extends Heading {
  index: number;
}

/** The columns that the node's `volumeColumn`, `fromColumn` or `toColumn` may mean: exact matches, else loose ones. */
function columnsCalled(name: string, headings: string[]): number[] {
  const matching = (form: (text: string) => string): number[] =>
    headings.flatMap((heading, index) => (heading !== "" && form(heading) === form(name) ? index : []));
  const exact = matching((text) => text.trim());
  return exact.length > 0 ? exact : matching((text) => plain(text).replaceAll(" ", "").replaceAll("μ", "u"));
}

export function namesColumns(options: WorklistOptions): boolean {
  return PROPERTIES.some((property) => options[property]);
}

/** 3 for a row that names a volume and a well, 2 for only wells, 1 for only a volume. */
export function listHeaderRank(cells: string[], options: WorklistOptions): number {
  const has = (name?: string): boolean => Boolean(name) && columnsCalled(name ?? "", cells).length > 0;
  // A cell such as "20 µL" is a value.
  const kinds = cells.map((cell) => (/^[\d.,]+\s*\S*$/.test(cell.slice(0, 40)) ? undefined : readHeading(cell)?.holds));
  const wells = kinds.includes("well") || (kinds.includes("row") && kinds.includes("column"));
  const volume = kinds.includes("volume") || has(options.volumeColumn);
  return (wells || has(options.fromColumn) || has(options.toColumn) ? 2 : 0) + (volume ? 1 : 0);
}

/** Finds the columns of one header, and refuses wherever it would have to guess. */
class ColumnFinder {
  private readonly named: (number | undefined)[];
  /** The recognised columns that no property has named. */
  private readonly free: Column[];

  constructor(
    private readonly headings: string[],
    private readonly line: number,
    private readonly rows: string[][],
    options: WorklistOptions,
  ) {
    this.named = PROPERTIES.map((property) => this.namedBy(property, options[property]));
    const twice = this.named.find((index, place) => index !== undefined && this.named.indexOf(index) < place);
    if (twice !== undefined) throw headerError(line, texts.columnTwice({ heading: show(headings[twice]) }));
    this.free = headings.flatMap((text, index) => {
      const heading = this.named.includes(index) || isUnitHeading(text) ? undefined : readHeading(text);
      return heading ? { ...heading, index } : [];
    });
  }

  find(): Columns {
    const volume = this.named[0] ?? this.volume();
    const units = this.headings.flatMap((heading, index) => (isUnitHeading(heading) ? index : []));
    // A "Unit" column right of a concentration is that one's.
    const unit =
      units.find((index) => index === volume + 1) ??
      [volume + 1, ...units].find((index) => this.holdsVolumeUnits(index));
    const wells = this.wells();
    if (!wells.from) this.assertOneLiquid(wells.to);
    return { volume, unit, ...wells, ...this.plates(wells) };
  }

  private namedBy(property: string, name?: string): number | undefined {
    if (!name) return undefined;
    const [index, other] = columnsCalled(name, this.headings);
    if (other !== undefined) throw headerError(this.line, texts.sameHeading({ heading: show(name) }));
    if (index !== undefined) return index;
    throw headerError(this.line, texts.noSuchColumn({ property, name: show(name), headings: listed(this.headings) }));
  }

  private holdsVolumeUnits(index: number): boolean {
    return this.rows.some((cells) => /^(?:[nuµμm]l|[微毫纳]升)$/i.test(cells[index] ?? ""));
  }

  private listed(indexes: number[]): string[] {
    return listed(indexes.map((index) => this.headings[index] ?? ""));
  }

  private unclearWells(indexes: number[]): Error {
    const headings = this.listed(indexes);
    // No property can tell columns of one name apart.
    const twice = headings.find((heading, place) => headings.indexOf(heading) < place);
    return headerError(this.line, twice ? texts.sameHeading({ heading: twice }) : texts.unclearWells({ headings }));
  }

  private holding(holds: Heading["holds"], side?: Side): Column[] {
    return this.free.filter((column) => column.holds === holds && column.side === side);
  }

  private volume(): number {
    const volumes = this.holding("volume");
    const [first, second] = volumes;
    if (second) throw headerError(this.line, texts.severalVolumes({ headings: this.listed(volumes.map(indexOf)) }));
    if (first && first.rank > 0) return first.index;
    throw headerError(this.line, texts.noVolumeColumn({ headings: listed(this.headings) }));
  }

  private wellOf(side?: Side): number[] | undefined {
    const wells = this.holding("well", side);
    const rank = Math.max(...wells.map((column) => column.rank));
    const best = wells.filter((column) => column.rank === rank).map(indexOf);
    const [row, column] = [this.holding("row", side)[0], this.holding("column", side)[0]];
    if (row && column && rank < 3) return [row.index, column.index];
    if (best.length > 1) throw this.unclearWells(best);
    return best.length > 0 ? best : undefined;
  }

  private wells(): Pick<Columns, Side> {
    const [, namedFrom, namedTo] = this.named;
    const from = namedFrom === undefined ? this.wellOf("from") : [namedFrom];
    const to = namedTo === undefined ? this.wellOf("to") : [namedTo];
    if (namedTo !== undefined) return { from, to };
    // Beside a plain "Well", a plain "Target" may be a plate or a gene.
    const isVague = this.free.some(({ index, holds, rank }) => index === to?.[0] && holds === "well" && rank < 2);
    const unsided = from && to && !isVague ? undefined : this.wellOf();
    if (unsided && to) throw this.unclearWells([...unsided, ...to]);
    const wells = { from, to: to ?? unsided };
    if ((wells.from && wells.to) || namedFrom !== undefined) return wells;
    // Wells under an unknown heading may be the missing side, and without it a list would go into one well.
    const unknown = this.headings.findIndex(
      (heading, index) =>
        !readHeading(heading) && !(wells.to && SAMPLE_NAMES.test(heading)) && this.looksLikeWells(index),
    );
    if (unknown >= 0) throw this.unclearWells([unknown]);
    return wells;
  }

  /** With no source, every row would get the same liquid. */
  private assertOneLiquid(destination: number[] = []): void {
    const heading = this.headings.find(
      (text, index) => REAGENT.test(plain(text)) && !destination.includes(index) && this.distinctValues(index) > 1,
    );
    if (heading) throw headerError(this.line, texts.unnamedSources({ heading: show(heading) }));
  }

  private looksLikeWells(index: number): boolean {
    const cells = this.rows.slice(0, SAMPLE_ROWS).map((row) => row[index] ?? "");
    const wells = cells.filter((cell) => /^[A-P]\d{1,2}$/i.test(cell));
    return 2 * wells.length > cells.filter((cell) => cell !== "").length;
  }

  private distinctValues(index: number): number {
    return new Set(this.rows.map((cells) => cells[index]).filter(Boolean)).size;
  }

  /** Of a name, a barcode and a slot, the one that tells most plates apart. */
  private plateOf(side: Side | undefined, wells: number[] = []): number | undefined {
    // Beside "Source Well", a "Source" or a "Source Position" is the plate.
    const spare = side
      ? this.holding("well", side).filter(({ index }) =>
          this.rows.some((cells) => wells.every((well) => cells[well] !== cells[index])),
        )
      : [];
    const plates = this.holding("plate", side);
    const clear = plates.filter(({ rank }) => rank > 0);
    // A vague heading matters only where it tells plates apart.
    const vague = plates.filter(({ index }) => this.distinctValues(index) > 1);
    return ([clear, spare].find((columns) => columns.length > 0) ?? vague)
      .map((column) => ({ ...column, plates: this.distinctValues(column.index) }))
      .sort((a, b) => b.plates - a.plates || b.rank - a.rank)[0]?.index;
  }

  private plates(wells: Pick<Columns, Side>): Pick<Columns, "fromPlate" | "toPlate"> {
    const plates = { fromPlate: this.plateOf("from", wells.from), toPlate: this.plateOf("to", wells.to) };
    const unsided = this.plateOf(undefined);
    if (unsided === undefined) return plates;
    // A plain "Plate" goes with a plain "Well", or else with the only wells that have no plate.
    const open = SIDES.filter((side) => wells[side] && plates[`${side}Plate`] === undefined);
    const beside = open.filter((side) => !readHeading(this.headings[wells[side]?.[0] ?? 0] ?? "")?.side);
    const [side, other] = beside.length > 0 ? beside : open;
    // A "Sample Plate" beside a "Destination Well" may be either side's.
    const isClear = beside.length > 0 || this.free.some(({ index, rank }) => index === unsided && rank > 0);
    if (side && !other && isClear) return { ...plates, [`${side}Plate`]: unsided };
    if (!side || this.distinctValues(unsided) < 2) return plates;
    throw headerError(this.line, texts.unclearPlate({ heading: show(this.headings[unsided]) }));
  }
}

function indexOf({ index }: Column): number {
  return index;
}

/** The columns of the header on `line`, which has `rows` below it. */
export function findColumns(headings: string[], line: number, rows: string[][], options: WorklistOptions): Columns {
  return new ColumnFinder(headings, line, rows, options).find();
}
