import { LhError, mayHaveMoved, type ErrorCode } from "../../../lib/errors";
import type { Dose } from "../../../lib/liquid/transfer-plan";
import { runOnce } from "../../../lib/operations/journalling/once";
import { transfer } from "../../../lib/operations/transfers/transfer";
import type { Answer, Bench } from "./bench";
import type { Events } from "./events";
import type { Judge } from "./judge";
import { followAdvice } from "./operator";
import type { Stage } from "./stage";

const MOST_SENDS = 8;

/** A remote client that resends each transfer's `commandId` until it is told `DUPLICATE`. */
export class TransferClient {
  private commands = 0;
  private messages = 0;

  constructor(
    private readonly bench: Bench,
    private readonly stage: Stage,
    private readonly judge: Judge,
    private readonly events: Events,
  ) {}

  async transferOnce(): Promise<void> {
    const { bench, events } = this;
    const { random, setup, tally } = bench;
    const volume = random.whole(setup.typical, 4 * setup.typical);
    const dose = { volume, from: "stock", to: `tube ${++this.commands}` };
    const repeat = random.pick([1, 1, 2]);
    const { clogs } = events;
    let hasWarned = false;
    let okInLife: number | undefined;
    tally.count("totals", "transfers");
    for (let sends = 0; sends < MOST_SENDS; sends++) {
      const answer = await this.send(dose, repeat);
      const { code, lh } = answer;
      tally.count("outcomes", `transfer ${code}`);
      // Like a plain stroke, a transfer only warns where its probe could not watch it.
      hasWarned ||= lh.warning !== undefined;
      if (code !== "killed" && !(hasWarned && events.clogs > clogs)) this.check(answer, dose, repeat);
      if (code === "DUPLICATE" && okInLife === bench.lives && lh.first.outcome !== "ok") {
        bench.violate("wrong lh.first", `${dose.to} succeeded, but is told as ${lh.first.outcome}`);
      }
      if (code === "DUPLICATE") return;
      if (code === "ok") okInLife = bench.lives;
      await followAdvice(bench, this.stage, answer);
    }
  }

  private check({ code, result, lh }: Answer, dose: Dose, repeat: number): void {
    const { bench, judge } = this;
    const total = dose.volume * repeat;
    const { outcome, payload, delivered = 0 } = lh.first ?? { outcome: code, payload: result, delivered: lh.delivered };
    const rule = `wrong ${lh.first ? "lh.first" : "lh.delivered"}`;
    if (outcome === "ok") {
      if (payload !== dose.volume || (!lh.first && delivered !== total)) bench.violate(rule, `${dose.to} is misstated`);
      judge.holds(rule, dose, total, total);
    } else if (outcome === "INCOMPLETE") judge.holdsUnlessMixing(rule, dose, delivered, delivered);
    else if (mayHaveMoved(new LhError(outcome as ErrorCode, ""))) judge.holdsUnlessMixing(rule, dose, delivered, total);
    // A resend that is turned away before its id is looked at says nothing of the first.
    else judge.holds(rule, dose, 0, bench.deck.well(dose.to).dispenses > 0 && lh.delivered === undefined ? total : 0);
  }

  private send(dose: Dose, repeat: number): Promise<Answer> {
    const { technique } = this.bench.setup;
    const command = { key: dose.to, messageId: String(this.messages++), payloadOf: (result) => result };
    return this.bench.send(`transfer of ${repeat} × ${dose.volume} µL to ${dose.to}`, (host, job) => {
      const { log } = host.dosing;
      const request = { ...dose, repeat, technique, ...this.stage.equipment(host) };
      job.audit.commandId = dose.to;
      return runOnce(host.ids, log, command, job, () => transfer(log, request, job));
    });
  }
}
