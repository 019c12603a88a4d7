import type { Phrase } from "../phrase";
import type { Frame } from "../protocol/frame";
import type { Exchange } from "./exchange";

/** What differs between RS-485 and CAN. `Data` is what the link moves. */
export interface Medium<Data> {
  readonly kind: "serial" | "can";
  /** For messages: the baud rate or bit rate. */
  readonly speed: Phrase;
  /** Whether the adapter hands back what is sent. */
  readonly echo: "present" | "absent" | "unknown";
  /** Counts the received bytes that were part of no good frame. */
  readonly strayBytes: number;
  /** Forgets all that was learned on the last connection. */
  reset(): void;
  encode(frame: Frame, now: number): Data;
  decode(data: Data, now: number): Frame[];
  /** How long the frame must still be held back. */
  silenceNeededMs(frame: Frame, now: number): number;
  wireMs(exchange: Exchange): number;
  noteEcho(seen: boolean): void;
  /** The last stray bytes, once, for the trace. */
  takeStray(): Buffer | undefined;
}
