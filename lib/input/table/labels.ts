const SUMMARY =
  /^(?:mean|average|avg|median|std|std ?dev|stdev(?: [sp])?|standard deviation|rsd|variance|(?:grand |sub ?)?totals?|sum|平均值?|均值|中位数|(?:相对)?标准偏?差|变异系数|合计|总计|小计)$/;
const INITIALS = /^(?:sd|cv)$/;
const EXTREME = /^(?:min|max)(?:imum)?$|^最[大小]值$/;
const AROUND_LABEL = /^% ?| ?%$| (?:mg|g|[uμ]l|mass|weight|volume)$/g;
const UNIT_HEADING = /^(?:(?:vol(?:ume)?|mass|weight|体积|质量|重量) ?)?(?:units?|单位)$/;
export const MAX_HEADING = 60;

/** A heading or label in lower case, with single spaces for its punctuation. */
export function plain(cell: string, limit = MAX_HEADING): string {
  return cell
    .slice(0, limit)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/(?:(?![%?])[\s\p{P}\p{Cf}])+/gu, " ")
    .trim();
}

export function isNotesHeading(heading: string): boolean {
  return /note|comment|remark|备注|说明/i.test(heading);
}

/** Whether a heading is that of a column of units, as balances and some worklists have. */
export function isUnitHeading(heading: string): boolean {
  return UNIT_HEADING.test(plain(heading));
}

/**
 * Whether a cell labels its row as a mean, a total or the like.
 * Min and Max are people's names too, and SD and CV their initials, so those count only where they stand.
 */
export function isSummaryLabel(cell: string, place = { isFirst: false, belowSummary: false }): boolean {
  const label = plain(cell).replace(AROUND_LABEL, "");
  if (INITIALS.test(label)) return place.isFirst || place.belowSummary;
  return SUMMARY.test(label) || (place.belowSummary && EXTREME.test(label));
}
