import type { Frame } from "../protocol/frame";

/** A frame that is this exchange's reply, or one part of it. */
export interface ReplyPart {
  index: number;
  data: string;
}

/** One request and how to know its reply. The bus needs no other knowledge of any protocol. */
export interface Exchange<Result = unknown> {
  readonly command: string;
  readonly value: unknown;
  readonly frames: readonly [Frame, ...Frame[]];
  readonly kind: "read" | "write" | "stroke";
  /** Whether sending it twice does no more than sending it once. */
  readonly repeatable: boolean;
  /** Equal for two exchanges whose replies cannot be told apart. */
  readonly replyKey: string;
  readonly replyAddress: number;
  readonly replyParts: number;
  /** On RS-485, for the wire time. */
  readonly replyBytes: number;
  /** On RS-485: how soon a sound device answers. */
  readonly usualAnswerMs?: number;
  /** Where the reply is a copy of the request: a harmless read that shows whether the adapter echoes. */
  readonly echoCheck?: Exchange;
  /** `unreadable` is a frame that bears the reply's address and code but does not fit. */
  match(frame: Frame): ReplyPart | "unreadable" | undefined;
  decode(parts: readonly string[]): Result;
}
