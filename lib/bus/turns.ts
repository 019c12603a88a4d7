import type { Deadline } from "./deadline";
import type { Station } from "./station";
import type { Transaction } from "./transaction";

export interface Turn {
  station: Station;
  transaction: Transaction;
}

function goesBefore(a: Turn, b: Turn): boolean {
  const aStops = a.transaction.priority === "stop";
  return aStops === (b.transaction.priority === "stop") ? a.station.lineTime < b.station.lineTime : aStops;
}

/**
 * Decides who talks next among stations that cannot talk at once: all of an RS-485 line, or one device on CAN.
 * A stop goes first. Otherwise the station that has used the least line time does, so one timeout lets the
 * others catch up before the next.
 */
export class Turns {
  busy = false;
  /** Set while the line is kept silent before a frame. */
  silence = false;
  silentSince?: number;
  private readonly contenders = new Set<Station>();
  private lineTime = 0;

  /** `deadline` ends the turn of the one who talks. */
  constructor(readonly deadline: Deadline) {}

  join(station: Station): void {
    // Time spent idle earns no credit.
    station.lineTime = Math.max(station.lineTime, this.lineTime);
    this.contenders.add(station);
  }

  pick(mayStart: (transaction: Transaction) => boolean): Turn | undefined {
    let best: Turn | undefined;
    for (const station of this.contenders) {
      const transaction = station.next(mayStart);
      const turn = transaction && { station, transaction };
      if (turn && (!best || goesBefore(turn, best))) best = turn;
      if (!turn && !station.hasWork) this.contenders.delete(station);
    }
    return best;
  }

  begin(station: Station): void {
    this.busy = true;
    this.lineTime = Math.max(this.lineTime, station.lineTime);
  }

  end(station: Station, elapsedMs: number): void {
    this.busy = false;
    station.lineTime = Math.max(station.lineTime, this.lineTime) + elapsedMs;
  }
}
