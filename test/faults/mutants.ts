import { PendingReplies } from "../../lib/bus/pending-replies";
import { Endpoint } from "../../lib/devices/base/endpoint";
import { Heater } from "../../lib/devices/base/heater";
import { PressureMonitor } from "../../lib/devices/probe/pressure-monitor";
import { Delivery } from "../../lib/devices/pump/delivery";
import { HookCalls } from "../../lib/devices/pump/stroke-hooks";
import { TravelCheck } from "../../lib/devices/pump/travel-check";
import { PumpJournal } from "../../lib/operations/journalling/pump-journal";
import { runSeeds } from "./scenario";
import type { Tally } from "./tally";

/** Replaces a method of the real code, and gives the function that puts it back. */
function patch(prototype: object, name: string, mutate: (original) => unknown): () => void {
  const original = prototype[name];
  if (typeof original !== "function") throw new Error(`${prototype.constructor.name} has no ${name} to mutate.`);
  prototype[name] = mutate(original);
  return () => void (prototype[name] = original);
}

/** Holds each stroke's `beforeSend` hooks back until its frame has gone out. */
function recordIntentAfterSend(): () => void {
  const heldBack = new WeakMap<object, () => Promise<void>>();
  const restores = [
    patch(
      HookCalls.prototype,
      "beforeSend",
      (beforeSend) =>
        async function (intent) {
          heldBack.set(this.job, () => beforeSend.call(this, intent));
        },
    ),
    patch(
      Delivery.prototype,
      "run",
      (run) =>
        function () {
          const { hooks, job } = this;
          let recorded: Promise<void> | undefined;
          const onSend = (): void => {
            hooks.onSend();
            recorded ??= Promise.resolve().then(heldBack.get(job));
          };
          this.hooks = { ...hooks, onSend };
          return run.call(this).finally(() => recorded);
        },
    ),
  ];
  return () => restores.forEach((restore) => restore());
}

/** Mistakes that the simulation must catch. */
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
      PendingReplies.prototype,
      "wait",
      () =>
        function (pending) {
          this.clear(pending);
        },
    ),
  /** Any travel is a success. */
  "no-travel-check": () => patch(TravelCheck.prototype, "check", () => async () => ({})),
  /** The clog alarm is not read. */
  "no-clog-alarm": () => patch(PressureMonitor.prototype, "assertNoClog", () => async () => true),
  /** `off` and stop send a heater nothing. */
  "no-switch-off": () => patch(Heater.prototype, "switchOff", () => async () => undefined),
  /** The intent is written and flushed, but just after the stroke is sent. */
  "intent-after-send": recordIntentAfterSend,
  /** The intent is written before the stroke is sent, but left in the cache. */
  "intent-not-flushed": () =>
    patch(
      PumpJournal.prototype,
      "recordIntent",
      (recordIntent) =>
        function (...call) {
          const restore = patch(this.journal, "flush", () => async () => true);
          const recorded = recordIntent.apply(this, call);
          restore();
          return recorded;
        },
    ),
  /** A start does not put back a speed that the last process left. */
  "no-recovery": () => patch(PumpJournal.prototype, "recover", () => async () => undefined),
};

/** The rule by which each mutant must be caught. */
export const CAUGHT_AS: Record<MutantName, RegExp> = {
  "blind-resend": /^double dose/,
  "no-position-check": /^double dose/,
  "late-reply-ignored": /^(wrong volume|success|double dose)/,
  "no-travel-check": /^wrong travel/,
  "no-clog-alarm": /^clog not told/,
  "no-switch-off": /^heater on after off/,
  "intent-after-send": /^id dosed twice/,
  "intent-not-flushed": /^id dosed twice/,
  "no-recovery": /^speed left behind/,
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

/** Runs seeds under the mutant until it breaks its rule, or gives up after so many strokes. */
export async function catchMutant(name: MutantName, firstSeed = 1, mostStrokes = 40_000) {
  const find = ({ violations }: Tally) => violations.find(({ rule }) => CAUGHT_AS[name].test(rule));
  const total = await withMutant(name, () =>
    runSeeds(firstSeed, (sofar) => !!find(sofar) || sofar.strokes > mostStrokes),
  );
  return { violation: find(total), strokes: total.strokes };
}
