import type { Station } from "./station";

/** Keeps the pause that a device needs between its reply and the next request to it. Others may talk meanwhile. */
export class ReplyGaps {
  /** By station, which may change its address, and by device, which a scan reaches through stations of its own. */
  private readonly byStation = new WeakMap<Station, number>();
  private readonly byDevice = new Map<number, number>();

  constructor(
    private readonly gapMs: number,
    private readonly kind: "serial" | "can",
  ) {}

  noteReply(station: Station, now: number): void {
    this.byStation.set(station, now);
    this.byDevice.set(this.deviceOf(station), now);
  }

  /** On RS-485 a device speaks only when asked, so such a frame is a very late reply. On CAN it may be a stream. */
  noteUnasked(address: number, now: number): void {
    if (this.kind === "serial") this.byDevice.set(address, now);
  }

  /** The time from which the device listens again. */
  readyAt(station: Station): number {
    const byStation = this.byStation.get(station) ?? -Infinity;
    return Math.max(byStation, this.byDevice.get(this.deviceOf(station)) ?? -Infinity) + this.gapMs;
  }

  private deviceOf(station: Station): number {
    return this.kind === "can" ? station.canDevice : station.address;
  }
}
