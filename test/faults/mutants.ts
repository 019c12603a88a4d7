import { OwedReplies } from "../../lib/bus/owed-replies";
import { Endpoint } from "../../lib/devices/base/endpoint";
import { Delivery } from "../../lib/devices/pump/delivery";

/** Replaces a method of the real code, and gives the function that puts it back. */
function patch(prototype: object, name: string, mutate: (original) => unknown): () => void {
  const original = prototype[name];
  if (typeof original !== "function") throw new Error(`${prototype.constructor.name} has no ${name} to mutate.`);
  prototype[name] = mutate(original);
  return () => void (prototype[name] = original);
}

/** Three mistakes that the simulation must catch. */
export const MUTANTS = {
  /** An unanswered stroke is retried like a read. */
  "blind-resend": () =>
    patch(
      Endpoint.prototype,
      "exchange",
      (exchange) =>
        function (...call) {
          return { ...exchange.apply(this, call), repeatable: true };
        },
    ),
  /** An unacknowledged stroke is judged by the status alone. */
  "no-position-check": () =>
    patch(
      Delivery.prototype,
      "apply",
      (apply) =>
        function (event) {
          if (event.is !== "at-rest" || this.state.is !== "unconfirmed") return apply.call(this, event);
          return apply.call(this, { ...event, after: { ...event.after, held: this.plan.before.held } });
        },
    ),
  /** The bus forgets a request at its timeout, so a late reply answers the next one. */
  "late-reply-ignored": () =>
    patch(
      OwedReplies.prototype,
      "wait",
      () =>
        function (debt) {
          this.clear(debt);
        },
    ),
};

export type MutantName = keyof typeof MUTANTS;

export async function withMutant<Result>(name: MutantName, work: () => Promise<Result>): Promise<Result> {
  const restore = MUTANTS[name]();
  try {
    return await work();
  } finally {
    restore();
  }
}
