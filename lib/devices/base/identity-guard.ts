import type { Bus } from "../../bus/bus";
import type { Exchange } from "../../bus/exchange";
import type { Station } from "../../bus/station";
import type { RequestOptions } from "../../bus/transaction";
import type { Command } from "../../commands/command";
import { hasCode, LhError } from "../../errors";
import { texts } from "./device-texts";
import type { Ask, IdentityCheck } from "./identity";
import { unlessAborted } from "./write-queue";

/** How long `off` waits for an answer that should not come. The manuals promise one within 50 ms. */
const URGENT_SILENCE_MS = 120;

/** What the guard needs of an endpoint. */
interface Guarded {
  readonly bus: Bus;
  readonly station: Station;
  exchange<Result>(command: Command<void, Result>, value: undefined): Exchange<Result>;
}

/** Runs an identity check once on each connection, and again after the device has been away. */
export class IdentityGuard {
  /** The connection on which the check was passed, and whether the device has answered since, or been away. */
  private passed?: { epoch: number; at: number; answered: boolean; wasAway?: boolean; wasHurried: boolean };
  private checking?: Promise<void>;

  constructor(
    private readonly endpoint: Guarded,
    private readonly modelName: string,
    readonly check: IdentityCheck,
  ) {}

  /** Whether the command can go out as it is, at no cost. */
  allows(command: Command, { priority }: Pick<RequestOptions, "priority">): boolean {
    const { passed, endpoint } = this;
    if (passed?.answered && endpoint.station.offline) passed.wasAway = true;
    if (!this.check.guards(command)) return true;
    // Another device may have taken the place of one that was away, but `off` does not wait for that to be ruled out.
    return passed?.answered === true && passed.epoch === endpoint.bus.epoch && (!passed.wasAway || priority === "stop");
  }

  /** Sends once the check is passed. What makes safe also goes when the check got no clear answer. */
  async send<Result>(command: Command, options: RequestOptions<Result>, send: () => Promise<Result>): Promise<Result> {
    options.signal?.throwIfAborted();
    await this.pass(command, options).catch((error: unknown) => {
      if (options.priority !== "stop" || !hasCode(error, "TIMEOUT", "BAD_REPLY")) throw error;
    });
    const { passed } = this;
    try {
      const result = await send();
      if (passed) passed.answered = true;
      return result;
    } catch (error) {
      // Nothing may be there yet, and what is switched on later has to be checked.
      if (!passed?.answered && this.passed === passed) this.passed = undefined;
      throw error;
    }
  }

  private get hasPassed(): boolean {
    const { passed } = this;
    const { epoch, clock, timeoutMs } = this.endpoint.bus;
    if (passed?.epoch !== epoch || passed.wasAway) return false;
    // Silence that no answer has followed may be an empty address, so it does not count for long.
    return passed.answered || clock.now() - passed.at <= timeoutMs;
  }

  /** A hurried check may have missed a slow answer, so it serves only `off`, until the device has acknowledged that. */
  private isTooHurriedFor(priority: RequestOptions["priority"]): boolean {
    return priority !== "stop" && this.passed?.wasHurried === true && !this.passed.answered;
  }

  /** Runs the check unless it has been passed. */
  async pass(command: Command, options: RequestOptions<never>): Promise<void> {
    const { signal, priority = "normal", evenIfOffline } = options;
    if (this.hasPassed && !this.isTooHurriedFor(priority)) return;
    const { endpoint, check } = this;
    const isRoutine = command.kind === "read" && priority === "normal" && !evenIfOffline;
    if (check.signOfLife && isRoutine && endpoint.station.offline) {
      await endpoint.bus.request(endpoint.station, endpoint.exchange(check.signOfLife, undefined), { signal });
    }
    // A check that is under way may wait behind many reads on the device's own station.
    if (priority === "stop" && !check.signOfLife) return this.identify(priority);
    this.checking ??= this.identify(priority).finally(() => (this.checking = undefined));
    await unlessAborted(this.checking, signal);
    if (this.isTooHurriedFor(priority)) await this.pass(command, options);
  }

  private async identify(priority: RequestOptions["priority"]): Promise<void> {
    const { endpoint, check } = this;
    const { bus } = endpoint;
    const { name, address, canType } = endpoint.station;
    // Silence that is expected must not count against the device, so it is waited for on a station of its own.
    const station = check.signOfLife ? bus.attach(name, address, canType) : endpoint.station;
    const wasHurried = priority === "stop" && check.signOfLife !== undefined;
    const ask: Ask = (command, attempts) =>
      bus.request(station, endpoint.exchange({ ...command, name: "identify" }, undefined), {
        priority,
        attempts,
        longestWaitMs: wasHurried ? URGENT_SILENCE_MS : undefined,
        evenIfOffline: true,
      });
    try {
      const evidence = await check.findMismatch(ask);
      if (evidence) throw new LhError("CONFIG", texts.otherDevice({ address, model: this.modelName, evidence }));
      this.passed = { epoch: bus.epoch, at: bus.clock.now(), answered: !check.signOfLife, wasHurried };
    } finally {
      if (station !== endpoint.station) bus.detach(station);
    }
  }
}
