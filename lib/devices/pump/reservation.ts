import { randomUUID } from "node:crypto";
import type { Clock } from "../../clock";

/** What users are shown of a reservation. */
export interface ReservationInfo {
  /** A label, such as the name of the node that took it. */
  holder?: string;
  /** Epoch ms. */
  since: number;
}

/** Anything that can be reserved, and so waited for. */
export interface Reservable {
  readonly reservation?: Reservation;
}

/** One message's exclusive use of one pump. */
export class Reservation {
  readonly token = randomUUID();
  readonly info: ReservationInfo;
  /** Once a stroke has run under it, the pump may hold the holder's liquid. */
  hasRunStroke = false;
  /** The other pumps for which its holder is waiting. */
  readonly waitsFor = new Set<{ pump: Reservable }>();
  private cancelTimer?: () => void;

  constructor(
    public timeoutS: number,
    holder?: string,
    /** The reservation inside which this one was taken. It is back when this one ends. */
    readonly outer?: Reservation,
  ) {
    this.info = { holder, since: Date.now() };
  }

  /** This one, and those around it. */
  get chain(): Reservation[] {
    return [this, ...(this.outer?.chain ?? [])];
  }

  /** Leaves a running timer as it is. */
  startTimer(clock: Clock, onTimeout: () => void): void {
    this.cancelTimer ??= clock.after(this.timeoutS * 1000, onTimeout);
  }

  stopTimer(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
  }

  /** Whether its holder waits for one of these reservations, directly or through other holders. */
  waitsForAnyOf(reservations: Reservation[]): boolean {
    const reached = new Set(this.chain);
    for (const { waitsFor } of reached) {
      for (const { pump } of waitsFor) pump.reservation?.chain.forEach((each) => reached.add(each));
    }
    return reservations.some((reservation) => reached.has(reservation));
  }
}
