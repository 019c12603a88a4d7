import { setImmediate as nextTurn } from "node:timers/promises";
import type { RawChannel, RawFrame, SocketcanPackage } from "./socketcan-host";

export interface ChannelListener {
  frame(frame: RawFrame): void;
  died(): void;
}

/**
 * A socket of the `socketcan` package, which can be stopped and started again. The package closes a descriptor only
 * when the garbage collector finds its channel, so connections take turns on one instead of opening their own.
 */
export class Channel {
  private raw: RawChannel | undefined;
  private listener: ChannelListener | undefined;

  constructor(socketcan: SocketcanPackage, name: string) {
    // A blocking send would freeze Node-RED on a bus where nothing acknowledges.
    this.raw = socketcan.createRawChannelWithOptions(name, { non_block_send: true });
    this.raw.addListener("onMessage", (frame) => this.listener?.frame(frame));
    this.raw.addListener("onStopped", () => this.onStopped());
  }

  get alive(): boolean {
    return this.raw !== undefined;
  }

  start(listener: ChannelListener): void {
    this.listener = listener;
    this.raw?.start();
  }

  send(frame: RawFrame): boolean {
    return this.raw !== undefined && this.raw.send(frame) >= 0;
  }

  async stop(): Promise<void> {
    // Never from inside one of the package's callbacks: that can abort the process.
    await nextTurn();
    this.listener = undefined;
    this.raw?.stop();
    // Its handles close at the end of this turn, and must not be started before.
    await nextTurn();
  }

  /** Also called by `stop`. Without that, the socket has failed, and would send but never again receive. */
  private onStopped(): void {
    const { listener, raw } = this;
    if (!listener) return;
    // The package holds our callbacks for good, so they must let go of the channel, but only once its handles closed.
    this.raw = undefined;
    this.listener = undefined;
    setTimeout(() => raw, 1);
    setImmediate(() => listener.died());
  }
}
