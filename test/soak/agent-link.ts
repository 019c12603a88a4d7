import type { Socket } from "node:net";
import { createInterface } from "node:readline";
import type { Outcome } from "../faults/judge";

export interface Sample {
  heapBytes: number;
  descriptors: number;
  timers: number;
}

type Report = Outcome & { reservation?: unknown; sample?: Sample };

export interface Ticket {
  /** Undefined where a deploy had removed the node. */
  sentAt?: number;
  outcomes: Report[];
}

/** Far longer than any message may take. */
const PATIENCE_MS = 90_000;

/** The test's end of the connection to agent.mjs. */
export class AgentLink {
  readonly tickets: Ticket[] = [];
  private readonly waiting = new Map<number, (report: Report) => void>();

  constructor(private readonly socket: Socket) {
    socket.on("close", () => this.waiting.forEach((resolve) => resolve({ at: Date.now(), code: "Node-RED ended" })));
    createInterface({ input: socket })
      .on("error", () => undefined)
      .on("line", (line) => {
        const { ticket: number, delivered, ...report } = JSON.parse(line);
        const ticket = this.tickets[number - 1];
        if (delivered) return void (ticket.sentAt = report.at);
        if (delivered === undefined) ticket.outcomes.push(report);
        this.waiting.get(number)?.({ code: "not delivered", ...report });
      });
  }

  get isClosed(): boolean {
    return this.socket.destroyed;
  }

  /** Gives the first outcome. The ticket collects any others. */
  send(to: string | undefined, msg: object = {}, ticket: Ticket = { outcomes: [] }): Promise<Report> {
    const number = this.tickets.push(ticket);
    return new Promise((resolve) => {
      const finish = (report: Report): void => {
        clearTimeout(timer);
        this.waiting.delete(number);
        resolve(report);
      };
      const timer = setTimeout(() => finish({ at: Date.now(), code: "no outcome" }), this.isClosed ? 0 : PATIENCE_MS);
      this.waiting.set(number, finish);
      this.socket.write(`${JSON.stringify({ ticket: number, to, msg })}\n`);
    });
  }

  async measure(): Promise<Sample> {
    const { sample, code } = await this.send(undefined);
    if (!sample) throw new Error(`Node-RED could not be measured: ${code}`);
    return sample;
  }
}
