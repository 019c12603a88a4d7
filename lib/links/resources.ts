import type { Channel } from "./socketcan-channel";

/** What links must remember across deploys, because the system holds on to it. One is shared by all connectors. */
export class LinkResources {
  /** Serial ports whose driver hangs in `open`. Each try would take one more of Node's four worker threads. */
  readonly hangingPaths = new Set<string>();
  /** The stopped SocketCAN channel of each interface, kept for its next connection. */
  readonly spareChannels = new Map<string, Channel>();
}
