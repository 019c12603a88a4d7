import { sleep, type Clock } from "../clock";
import { LhError, textOfError } from "../errors";
import { quoted } from "../phrase";
import { LinkFault, type Connector, type Link, type LinkHint } from "../links/link";
import { Listeners } from "../listeners";
import { PortClaims, type PortUser } from "./port-claims";
import { texts } from "./texts";

export type LinkState =
  | { is: "connecting" }
  | { is: "open" }
  | { is: "down"; hint: LinkHint | "port used twice"; error: LhError }
  | { is: "closed"; error: LhError };

const FIRST_RETRY_MS = 250;
/** Keeps the promise that a port plugged in again is back within 3 s. */
const LONGEST_RETRY_MS = 2000;

export interface ConnectionOptions {
  name: string;
  clock: Clock;
  /** Shared by all buses that must keep off each other's ports. */
  ports?: PortClaims;
  /** False while no running node needs the bus. It then leaves its port to one that is in use. */
  inUse?: () => boolean;
  /** The port is not opened before this time on the clock. */
  opensAt?: number;
}

export interface ConnectionOwner<Data> {
  receive(data: Data): void;
  /** Resolves when no late reply can come, which the next bus on the port would take for its own. */
  repliesOver(): Promise<void>;
}

/** Keeps a link open: a first attempt that work may wait for, then retries with back-off. */
export class Connection<Data> implements PortUser {
  state: LinkState = { is: "connecting" };
  readonly changed = new Listeners<LinkState>();
  /** The port that this connection has claimed. */
  port?: string;
  readonly label: string;
  readonly inUse: () => boolean;
  private readonly clock: Clock;
  private readonly opensAt: number;
  private readonly ports: PortClaims;
  /** Every name under which the port was last asked for. */
  private portNames: string[] = [];
  /** Grows when the port is given up, so that an `open` under way knows that it is no longer wanted. */
  private yields = 0;
  /** Settles when no link of this connection is open or opening. */
  private linkClosed: Promise<unknown> = Promise.resolve();
  private link?: Link<Data>;
  private settingUp?: Link<Data>;
  private retryMs = FIRST_RETRY_MS;
  private cancelRetry?: () => void;
  /** Opening and closing take turns, so that a port is free before it is opened again. */
  private work: Promise<void>;

  constructor(
    private readonly connector: Connector<Data>,
    { name, clock, ports = new PortClaims(), inUse = () => true, opensAt = -Infinity }: ConnectionOptions,
    private readonly owner: ConnectionOwner<Data>,
  ) {
    this.label = name;
    this.clock = clock;
    this.ports = ports;
    this.inUse = inUse;
    this.opensAt = opensAt;
    this.work = this.open();
  }

  /** Whether requests may be sent. */
  get ready(): boolean {
    return this.state.is === "open" && this.settingUp !== this.link;
  }

  get canSetUp(): boolean {
    return this.link?.setUpAgain !== undefined;
  }

  /** Sets the adapter up again. The port stays open, since opening it restarts some adapters. */
  async setUpAgain(): Promise<void> {
    const { link } = this;
    if (!this.ready) return;
    this.settingUp = link;
    await link?.setUpAgain?.();
    if (this.settingUp === link) this.settingUp = undefined;
  }

  send(data: Data): void {
    this.link?.send(data);
  }

  /** Replaces a link that may have died unnoticed. Work waits, as it does for the first attempt. */
  renew(): void {
    if (this.state.is !== "open") return;
    this.dropLink();
    this.enter({ is: "connecting" });
    this.openNext();
  }

  reconsiderPort(): void {
    if (this.state.is !== "down" || this.state.hint !== "port used twice") return;
    if (!this.ports.isAvailable(this, this.portNames)) return;
    this.cancelRetry?.();
    this.enter({ is: "connecting" });
    this.openNext();
  }

  async yieldPort(rival: PortUser): Promise<void> {
    this.yields++;
    this.dropLink();
    this.refusePort(rival);
    await Promise.all([this.linkClosed, this.owner.repliesOver()]);
  }

  async close(error: LhError): Promise<void> {
    this.cancelRetry?.();
    this.enter({ is: "closed", error });
    this.dropLink();
    await this.work;
    this.port = undefined;
    this.ports.release(this);
  }

  private isClosed(): boolean {
    return this.state.is === "closed";
  }

  private openNext(): void {
    this.work = this.work.then(() => this.open());
  }

  private async open(): Promise<void> {
    if (this.isClosed() || this.link) return;
    const { connector, yields } = this;
    const wanted = (): boolean => !this.isClosed() && this.yields === yields;
    try {
      const port = connector.identity();
      this.portNames = port === undefined ? [] : [port, ...(connector.aliases ? await connector.aliases() : [])];
      if (!wanted()) return;
      const { rival, freed } = this.ports.claim(this, this.portNames);
      if (rival) return this.refusePort(rival);
      this.port = port;
      const opening = freed ? freed.then(() => this.openLink(wanted)) : this.openLink(wanted);
      this.linkClosed = opening.catch(() => undefined);
      await opening;
    } catch (error) {
      if (wanted()) this.fail(error instanceof LinkFault ? error : new LinkFault("link failed", textOfError(error)));
    }
  }

  private async openLink(wanted: () => boolean): Promise<void> {
    // After the claim, so that of two buses on one port the first keeps it.
    const waitMs = this.opensAt - this.clock.now();
    if (waitMs > 0) await sleep(this.clock, waitMs);
    if (!wanted()) return;
    let lostEarly: LinkFault | undefined;
    let opened: Link<Data> | undefined = undefined;
    const isCurrent = (): boolean => opened !== undefined && opened === this.link;
    opened = await this.connector.open({
      data: (data) => isCurrent() && this.owner.receive(data),
      lost: (fault) => (isCurrent() ? this.fail(fault) : (lostEarly = fault)),
    });
    if (!wanted()) return opened.close();
    this.link = opened;
    if (lostEarly) return this.fail(lostEarly);
    this.retryMs = FIRST_RETRY_MS;
    this.enter({ is: "open" });
  }

  private refusePort(rival: PortUser): void {
    this.port = undefined;
    const clash = texts.portUsedTwice({ holder: rival.label, other: this.label, port: this.connector.name });
    this.goDown("port used twice", new LhError("CONFIG", clash));
  }

  private fail({ hint, text }: LinkFault): void {
    this.dropLink();
    this.goDown(hint, new LhError("NOT_CONNECTED", quoted(text)));
  }

  private goDown(hint: LinkHint | "port used twice", error: LhError): void {
    if (this.isClosed()) return;
    this.cancelRetry?.();
    this.cancelRetry = this.clock.after(this.retryMs, () => this.openNext());
    this.retryMs = Math.min(this.retryMs * 2, LONGEST_RETRY_MS);
    if (this.state.is !== "down" || this.state.hint !== hint) this.enter({ is: "down", hint, error });
  }

  private dropLink(): void {
    const closing = this.link?.close();
    this.link = undefined;
    if (!closing) return;
    this.linkClosed = closing;
    this.work = this.work.then(() => closing);
  }

  private enter(state: LinkState): void {
    this.state = state;
    this.changed.emit(state);
  }
}
