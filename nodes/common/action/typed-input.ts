import { LhError } from "../../../lib/errors";
import { isBlank } from "../../../lib/input/quantity";
import type { Message } from "./message";
import { assertSubstituted, PAYLOAD } from "../properties/read";
import type { TypedSource } from "../properties/table";
import { texts as propertyTexts } from "../properties/texts";
import type { Setup } from "../register";
import { texts } from "./texts";

/** Evaluates a typed input, such as `volume` with its `volumeType`, for each message. */
export class TypedInput {
  readonly isPayload: boolean;
  /** Evaluations that take time are chained, so that a later message cannot overtake an earlier one. */
  private last: Promise<unknown> = Promise.resolve();
  private underWay = 0;

  constructor(
    private readonly setup: Setup,
    private readonly input: TypedSource,
  ) {
    this.isPayload = input.type === PAYLOAD.type && String(input.source).replace(/^msg\./, "") === PAYLOAD.source;
  }

  /** Calls `use` at once where it can, and always in the order of the messages. */
  evaluate<Result>(msg: Message, use: (value: unknown) => Promise<Result>): Promise<Result> {
    const { type, source, name } = this.input;
    // Node-RED would turn an empty number into 0.
    if (isBlank(source) && type !== "str") throw new LhError("CONFIG", propertyTexts.empty({ name }));
    if (type !== "env" && type !== "jsonata") assertSubstituted(source, name);
    if (this.isPayload) return use(msg.payload);
    // Left as typed, so that the one parser reads them all.
    if (type === "num" || type === "str" || type === "bool") return use(source);
    if (type === "json" && typeof source !== "string") return use(source);
    const { value, later } = this.ask(msg);
    if (!later && this.underWay === 0) return use(value);
    this.underWay++;
    const turn = this.last
      .then(() => later ?? value)
      .finally(() => this.underWay--)
      .then((known) => ({ work: use(known) }));
    this.last = turn.catch(() => undefined);
    return turn.then(({ work }) => work);
  }

  /** Node-RED calls back at once for most types, and later for JSONata and stored context. */
  private ask(msg: Message): { value?: unknown; later?: Promise<unknown> } {
    const { RED, node } = this.setup;
    const { type, source, name } = this.input;
    let known: { value: unknown } | undefined;
    const later = new Promise((resolve, reject) => {
      RED.util.evaluateNodeProperty(String(source), type, node, msg, (error, value: unknown) => {
        if (error) return reject(error);
        known = { value };
        resolve(value);
      });
    }).catch((error: Partial<Error>) => {
      throw new LhError("INVALID_INPUT", texts.notEvaluated({ name, cause: error.message ?? texts.noCause() }));
    });
    // Its failure is told when its turn comes.
    later.catch(() => undefined);
    return known ?? { later };
  }
}
