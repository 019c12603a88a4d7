import type { Route } from "../audit";
import { hasCode, LhError, textOfError } from "../errors";
import { BadRowsError } from "../input/bad-rows";
import type { Text } from "../phrase";
import { commandedVolume, type LiquidClass } from "./liquid-class";
import { texts } from "./transfer-plan-texts";

export const MAX_TRANSFER_STROKES = 10_000;
/** Of a whole worklist. Its plan is kept in the journal. */
export const MAX_PORTIONS = 200_000;

/** One volume to move: a transfer, or a row of a worklist. */
export interface Dose extends Route {
  /** Whole µL. */
  volume: number;
  line?: number;
  washBefore?: true;
  washAfter?: true;
}

/** How doses are made. Volumes are whole µL. */
export interface Technique {
  /** The most that the tip holds, air and corrections included. */
  maxLoad: number;
  leadingAir: number;
  trailingAir: number;
  mixCycles: number;
  /** By default, the dose's last portion. */
  mixVolume?: number;
  multiDispense: boolean;
  /** Only with `multiDispense`. */
  excess: number;
  liquid?: LiquidClass;
}

/** The part of a dose that one dispense delivers. */
export interface Portion {
  /** The dose's index. */
  row: number;
  volume: number;
  /** The volume after the liquid's correction. */
  commanded: number;
  isFirst?: true;
  isLast?: true;
}

/** What the tip carries from one aspirate. */
export type Load = Portion[];

export const excessOf = ({ multiDispense, excess }: Technique): number => (multiDispense ? excess : 0);

/** What each load holds besides its portions. */
export const overheadOf = (technique: Technique): number =>
  technique.leadingAir + technique.trailingAir + excessOf(technique);

const corrected = ({ liquid }: Technique, volume: number): number =>
  liquid ? commandedVolume(liquid, volume) : volume;

/** Beyond its points a correction is taken as level. That only sizes loads: a portion out there is refused. */
function sizeOf({ liquid }: Technique, volume: number): number {
  const [first, last] = [liquid?.correction[0], liquid?.correction.at(-1)];
  if (!liquid || !first || !last) return volume;
  const nearest = volume < first.volume ? first : volume > last.volume ? last : undefined;
  if (nearest) return Math.round(volume + nearest.commanded - nearest.volume);
  try {
    return commandedVolume(liquid, volume);
  } catch {
    return 0;
  }
}

/** The largest volume that fits one load. A correction never falls, so halving finds it. */
function largestPortion(technique: Technique): number {
  const { maxLoad, mixCycles, mixVolume, multiDispense, liquid } = technique;
  if (mixCycles > 0 && multiDispense) throw new LhError("CONFIG", texts.mixWithMultiDispense());
  if (mixCycles > 0 && mixVolume !== undefined && mixVolume > maxLoad) {
    throw new LhError("CONFIG", texts.mixTooLarge({ mixVolume, maxLoad }));
  }
  const overhead = overheadOf(technique);
  const room = maxLoad - overhead;
  if (room < 1) throw new LhError("CONFIG", texts.noRoom({ overhead, maxLoad }));
  let [fits, isTooLarge] = [0, room + Math.ceil(liquid?.correction.at(-1)?.volume ?? 0) + 1];
  while (isTooLarge - fits > 1) {
    const middle = Math.floor((fits + isTooLarge) / 2);
    if (sizeOf(technique, middle) <= room) fits = middle;
    else isTooLarge = middle;
  }
  if (fits < Math.max(1, liquid?.correction[0]?.volume ?? 1)) {
    throw new LhError("CONFIG", texts.noRoomAfterCorrection({ liquid: liquid?.name ?? "", room }));
  }
  return fits;
}

/** A bound for a dose in so many loads of its own. */
function strokesFor(loads: number, technique: Technique): number {
  const extras = [technique.leadingAir, technique.trailingAir, excessOf(technique)].filter((volume) => volume > 0);
  return loads * (2 + extras.length) + (technique.mixCycles > 0 ? 1 : 0);
}

function assertFewStrokes(strokes: number): void {
  if (strokes <= MAX_TRANSFER_STROKES) return;
  throw new LhError("INVALID_INPUT", texts.tooManyStrokes({ strokes, limit: MAX_TRANSFER_STROKES }));
}

/** The fewest portions, as equal as whole µL allow, larger first. */
function portionsOf(row: number, total: number, largest: number, technique: Technique): Portion[] {
  const count = Math.ceil(total / largest);
  assertFewStrokes(strokesFor(count, technique));
  return Array.from({ length: count }, (_, index) => {
    const volume = Math.floor(total / count) + (index < total % count ? 1 : 0);
    const portion: Portion = { row, volume, commanded: corrected(technique, volume) };
    if (index === 0) portion.isFirst = true;
    if (index === count - 1) portion.isLast = true;
    return portion;
  });
}

/** Plans one volume, `repeat` times. Each repeat is a row. */
export function planTransfer(volume: number, repeat: number, technique: Technique): Load[] {
  const largest = largestPortion(technique);
  assertFewStrokes(repeat * strokesFor(Math.ceil(volume / largest), technique));
  return Array.from({ length: repeat }, (_, row) => portionsOf(row, volume, largest, technique))
    .flat()
    .map((portion) => [portion]);
}

/** Plans a list in its own order. With `multiDispense`, neighbours with one source share a load while they fit. */
export function planWorklist(doses: readonly Dose[], technique: Technique): Load[] {
  const largest = largestPortion(technique);
  const room = technique.maxLoad - overheadOf(technique);
  const problems: { line: number; text: Text }[] = [];
  const loads: Load[] = [];
  let [badRows, portions, filled] = [0, 0, 0];
  for (const [row, dose] of doses.entries()) {
    let own: Portion[] = [];
    try {
      own = portionsOf(row, dose.volume, largest, technique);
    } catch (error) {
      if (!hasCode(error, "INVALID_INPUT")) throw error;
      if (++badRows <= 100) problems.push({ line: dose.line ?? row + 1, text: textOfError(error) });
    }
    portions += own.length;
    if (portions > MAX_PORTIONS) throw new LhError("INVALID_INPUT", texts.tooManyPortions({ limit: MAX_PORTIONS }));
    const before = doses[row - 1];
    const follows = !dose.washBefore && dose.from === before?.from && dose.fromPlate === before?.fromPlate;
    for (const portion of own) {
      const open = technique.multiDispense && follows && portion.isFirst ? loads.at(-1) : undefined;
      if (open && filled + portion.commanded <= room) {
        open.push(portion);
        filled += portion.commanded;
      } else {
        loads.push([portion]);
        filled = portion.commanded;
      }
    }
  }
  if (badRows > 0) throw new BadRowsError(problems, badRows);
  return loads;
}
