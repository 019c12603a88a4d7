import type { Clock } from "../clock";
import { LhError, messageOf } from "../errors";
import { LinkFault, type Connector, type Link, type LinkHint } from "../links/link";
import { Listeners } from "../listeners";

export type LinkState =
  | { is: "connecting" }
  | { is: "open" }
  | { is: "down"; hint: LinkHint | "port used twice"; error: LhError }
  | { is: "closed"; error: LhError };

const FIRST_RETRY_MS = 250;
/** Keeps the promise that a port plugged in again is back within 3 s. */
const LONGEST_RETRY_MS = 2000;

/** Who has each port. Two queues on one line would talk over each other. */
const holders = new Map<string, { readonly label: string }>();

/** Keeps a link open: a first attempt that work may wait for, then retries with back-off. */
export class Connection<Data> {
  state: LinkState = { is: "connecting" };
  readonly changed = new Listeners<LinkState>();
  /** The port that this connection has claimed. */
  port?: string;
  private link?: Link<Data>;
  private retryMs = FIRST_RETRY_MS;
  private cancelRetry?: () => void;
  /** Opening and closing take turns, so that a port is free before it is opened again. */
  private work: Promise<void>;

  constructor(
    readonly label: string,
    private readonly connector: Connector<Data>,
    private readonly clock: Clock,
    private readonly receive: (data: Data) => void,
  ) {
    this.work = this.open();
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

  async close(): Promise<void> {
    this.cancelRetry?.();
    this.enter({ is: "closed", error: new LhError("CANCELLED", `${this.label} was closed by a deploy. Send again.`) });
    this.dropLink();
    await this.work;
    this.claim(undefined);
  }

  private isClosed(): boolean {
    return this.state.is === "closed";
  }

  private openNext(): void {
    this.work = this.work.then(() => this.open());
  }

  private async open(): Promise<void> {
    if (this.isClosed()) return;
    const rival = this.claim(this.connector.identity());
    if (rival) {
      const clash = `the buses "${rival}" and "${this.label}" both use ${this.connector.name}`;
      return this.goDown("port used twice", new LhError("CONFIG", `${clash}. Put their devices on one bus node.`));
    }
    let lostEarly: LinkFault | undefined;
    let link: Link<Data> | undefined;
    try {
      link = await this.connector.open({
        data: (data) => link && link === this.link && this.receive(data),
        lost: (fault) => (link && link === this.link ? this.fail(fault) : (lostEarly = fault)),
      });
    } catch (error) {
      return this.fail(error instanceof LinkFault ? error : new LinkFault("link failed", messageOf(error)));
    }
    if (this.isClosed()) return link.close();
    this.link = link;
    if (lostEarly) return this.fail(lostEarly);
    this.retryMs = FIRST_RETRY_MS;
    this.enter({ is: "open" });
  }

  /** Returns the label of the connection that has the port already. */
  private claim(port: string | undefined): string | undefined {
    if (this.port !== undefined) holders.delete(this.port);
    const holder = port === undefined ? undefined : holders.get(port);
    this.port = holder ? undefined : port;
    if (this.port !== undefined) holders.set(this.port, this);
    return holder?.label;
  }

  private fail({ hint, message }: LinkFault): void {
    this.dropLink();
    this.goDown(hint, new LhError("NOT_CONNECTED", message));
  }

  private goDown(hint: LinkHint | "port used twice", error: LhError): void {
    if (this.isClosed()) return;
    this.cancelRetry = this.clock.after(this.retryMs, () => this.openNext());
    this.retryMs = Math.min(this.retryMs * 2, LONGEST_RETRY_MS);
    if (this.state.is !== "down" || this.state.hint !== hint) this.enter({ is: "down", hint, error });
  }

  private dropLink(): void {
    const closing = this.link?.close();
    this.link = undefined;
    if (closing) this.work = this.work.then(() => closing);
  }

  private enter(state: LinkState): void {
    this.state = state;
    this.changed.emit(state);
  }
}
