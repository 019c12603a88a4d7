import { LhError } from "../errors";
import { sentences, type Phrase, type Text } from "../phrase";
import { texts } from "./texts";

/** What is wrong with one row of a user's file. The text has no full stop. */
export interface RowProblem {
  line: number;
  text: Text;
}

export const MAX_PROBLEMS = 100;
const NAMED_IN_MESSAGE = 3;

function summary(problems: readonly RowProblem[], total: number, advice?: Text): Phrase {
  const parts: Text[] = problems
    .slice(0, NAMED_IN_MESSAGE)
    .map(({ line, text }) => texts.problem({ line, problem: text }));
  if (total > NAMED_IN_MESSAGE) parts.push(texts.moreBadRows({ listed: Math.min(problems.length, MAX_PROBLEMS) }));
  if (advice !== undefined) parts.push(advice);
  const [head = "", ...rest] = parts;
  const first = rest.reduce<Text>((before, next) => sentences(before, next), head);
  return total === 1 ? texts.oneBadRow({ first }) : texts.badRows({ total, first });
}

/** The refusal of a file with bad rows. It lists many at once, so that the file is mended in one go. */
export class BadRowsError extends LhError {
  /** The first 100. */
  readonly problems: RowProblem[];

  /** `advice` is a sentence on what would mend several rows. */
  constructor(
    problems: readonly RowProblem[],
    readonly total: number = problems.length,
    advice?: Text,
  ) {
    super("INVALID_INPUT", summary(problems, total, advice));
    this.problems = problems.slice(0, MAX_PROBLEMS);
  }
}
