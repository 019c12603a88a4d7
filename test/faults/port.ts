import type { Clock } from "../../lib/clock";
import { sleep } from "../../lib/clock";
import { LinkFault, type Connector, type Link, type LinkEvents } from "../../lib/links/link";
import type { FaultyLine } from "./line";
import type { Wire } from "./wires";

const OPENING_MS = 20;
/** The bus waits no longer than this for a device that it thinks dead. */
const BRIEFEST_WAIT_MS = 75;

/** The adapter or gateway that the bus opens. It also watches for two requests in flight. */
export class Port<Data> implements Connector<Data> {
  readonly name = "the port";
  readonly overlaps: string[] = [];
  private events?: LinkEvents<Data>;
  private pluggedInAt = 0;
  private readonly inFlight = new Map<number, { request: Data; at: number }>();

  /** A gateway keeps the replies that are under way, and hands them to the next connection. */
  constructor(
    private readonly line: FaultyLine<Data>,
    private readonly wire: Wire<Data>,
    private readonly clock: Clock,
    private readonly timeoutMs: number,
    readonly failsSilently: boolean,
  ) {
    line.received.add(({ data, answers }) => {
      const open = answers === undefined ? undefined : this.inFlight.get(wire.lane(answers));
      if (open && wire.kind(open.request) === wire.kind(answers as Data)) open.at = -Infinity;
      this.events?.data(data);
    });
  }

  identity(): string {
    return this.name;
  }

  async open(events: LinkEvents<Data>): Promise<Link<Data>> {
    await sleep(this.clock, OPENING_MS);
    if (this.clock.now() < this.pluggedInAt) throw new LinkFault("no port: check path", "the port is missing.");
    this.events = events;
    this.inFlight.clear();
    return {
      send: (request) => void (this.events === events && this.send(request)),
      close: async () => void (this.events === events && (this.events = undefined)),
    };
  }

  unplug(forMs: number): void {
    const { events } = this;
    this.events = undefined;
    this.pluggedInAt = this.clock.now() + forMs;
    if (!this.failsSilently) this.line.cut();
    events?.lost(new LinkFault("unplugged: replug", "the port was unplugged."));
  }

  /** The connection carries nothing more, and nobody is told. */
  goSilent(): void {
    this.events = undefined;
  }

  private send(request: Data): void {
    const { wire } = this;
    const at = this.clock.now();
    const open = this.inFlight.get(wire.lane(request));
    if (open && at - open.at < Math.min(this.timeoutMs, BRIEFEST_WAIT_MS)) {
      this.overlaps.push(`${wire.show(request)} at ${at.toFixed(1)} ms, with ${wire.show(open.request)} in flight`);
    }
    this.inFlight.set(wire.lane(request), { request, at });
    this.line.send(request);
  }
}
