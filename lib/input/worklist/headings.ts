import { plain } from "../table/labels";
import { conversion } from "../units";
import { VOLUME_UNITS, type VolumeUnit } from "./worklist";

export type Side = "from" | "to";

/** What a column's heading says that it holds. */
export interface Heading {
  holds: "volume" | "well" | "plate" | "row" | "column";
  /** Undefined where it says neither source nor destination. */
  side?: Side;
  /** Of several columns of one kind, those with the highest rank are meant. 0 is never taken unasked as a volume, and as a plate only for want of another. */
  rank: number;
}

function anyOf(words: string): RegExp {
  return new RegExp(`^(?:${words.replaceAll(" ", "|")})$`);
}

const MAX_TEXT = 300;
/** Words that are found also where no space sets them off. */
const JOINED =
  /volumes?|sources?|destinations?|wells?|plates?|(?<![a-z])(?:src|dest|dst|target|transfer)(?=pos|vol|rack|slot|well|plate|row|col)|[来來]?源|目[标標的]|[吸取排放]液(?![量体])|起始|终点|原(?=[孔板])|孔位?|板位?|体积|體積|容[量积]|位置|名称|编号|条形?码|[微毫纳]升/g;
const SOURCE = anyOf("sources? src from origin aspirate asp [来來]?源 [吸取]液 起始 原");
const DESTINATION = anyOf("destinations? dest dst to target dispense disp tgt 目[标標的] [排放]液 终点");
const VOLUME = anyOf("volumes? vol volumen 体积 體積 容[量积] .*[液样]量");
const OTHER_VOLUME = anyOf(
  "mix mixing air gap dead max maximum min minimum total final current initial remaining available survey excess tip 混匀 混合 总 死 剩余",
);
const AMOUNT = anyOf("[fpnuμm]?(?:g|mol) i?u units cells copies cfu conc concentration speed rate s sec min");
const FILLER = anyOf("id name no nr number label index address 名称 编号 号");
const WELL = anyOf("wells? 孔位?");
const POSITION = anyOf("position pos location tube vial 位置");
const PLATE_RANKS: [RegExp, number][] = [
  [anyOf("slot deck 板位"), 4],
  [anyOf("barcode bc 条形?码"), 2],
  [anyOf("plates? rack container 板"), 3],
  [anyOf("labware lab"), 1],
];
const ABOUT_WELLS = anyOf("type count offset height depth format per total status x y z 类型 数 数量");

/** The words of a heading, also from `SourceWellID`, `transfer_vol` and `VolumeuL`. */
export function wordsOf(heading: string): string[] {
  const spaced = heading
    .slice(0, MAX_TEXT)
    .replace(/([nuµμm])L(?![a-z])/g, " $1l ")
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ");
  return plain(spaced, Infinity)
    .replace(/(?<=^| )([nuμm]) l(?= |$)/g, "$1l")
    .replace(JOINED, " $& ")
    .split(/[\s|]+|(?<=\d)(?=\p{L})|(?<=\p{sc=Han})(?=[a-zμ])/u)
    .filter((word) => word !== "");
}

/** nL, µL or mL, however it is spelled. */
export function volumeUnitOf(written: string): VolumeUnit | undefined {
  const factor = conversion(written, "µL")?.factor;
  return factor === undefined ? undefined : VOLUME_UNITS.find((unit) => conversion(unit, "µL")?.factor === factor);
}

function volumeHeading(words: string[]): Heading | undefined {
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  if (!has(VOLUME) && (!words.some(volumeUnitOf) || has(AMOUNT))) return undefined;
  return { holds: "volume", rank: has(OTHER_VOLUME) ? 0 : 1 };
}

function placeHeading(words: string[], side?: Side): Heading | undefined {
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  const plateRank = PLATE_RANKS.find(([pattern]) => has(pattern))?.[1];
  const known = [WELL, POSITION, ...PLATE_RANKS.map(([pattern]) => pattern)];
  const others = words.filter((word) => !known.some((pattern) => pattern.test(word))).join(" ");
  if (/^(?:row|行号?)$/.test(others)) return { holds: "row", side, rank: 1 };
  if (/^(?:col|column|列号?)$/.test(others)) return { holds: "column", side, rank: 1 };
  if (has(WELL)) return has(ABOUT_WELLS) ? undefined : { holds: "well", side, rank: others ? 1 : 3 };
  // "PCR Plate" is a plate, but "Plate Type" is not.
  if (others)
    return plateRank === 3 && !has(ABOUT_WELLS) && !has(AMOUNT) ? { holds: "plate", side, rank: 0 } : undefined;
  // A lone "Barcode" is as likely a sample's as a plate's.
  if (plateRank) return side || plateRank !== 2 ? { holds: "plate", side, rank: plateRank } : undefined;
  if (has(POSITION)) return { holds: "well", side, rank: 2 };
  return side && { holds: "well", side, rank: 1 };
}

/** Undefined for a column that is of no concern, such as a concentration or a note. */
export function readHeading(heading: string): Heading | undefined {
  const words = wordsOf(heading);
  const [from, to] = [SOURCE, DESTINATION].map((pattern) => words.some((word) => pattern.test(word)));
  const rest = words.filter((word) => ![SOURCE, DESTINATION, FILLER].some((pattern) => pattern.test(word)));
  const side = from ? "from" : "to";
  // A lone "Lab" is no labware, as "LabID" is.
  if (words.join() === "lab") return undefined;
  return volumeHeading(words) ?? placeHeading(rest, from === to ? undefined : side);
}
