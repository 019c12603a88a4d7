import { messageOf } from "../errors";
import { render, type Text } from "../phrase";

/** One open connection that moves bytes (`Buffer`) or CAN frames. It is never reopened. */
export interface Link<Data> {
  /** Writes the data in one piece. Never throws: a failure is reported through `lost`, at once or later. */
  send(data: Data): void;
  /** Where an adapter takes set-up commands: sends them again, with the port left open. Never rejects. */
  setUpAgain?(): Promise<void>;
  /** Drops whatever is still unsent and frees the port. Never rejects, may be called twice, and ends all events. */
  close(): Promise<void>;
}

export interface LinkEvents<Data> {
  data(data: Data): void;
  /** Called at most once, and only after `open` has resolved. The owner then calls `close`. */
  lost(fault: LinkFault): void;
}

/** Opens a fresh link for each connection. Retrying is the bus's job. */
export interface Connector<Data> {
  /** For messages: the path, `host:port` or interface. */
  readonly name: string;
  /** True where the far end can vanish without closing, so that long silence calls for a new connection. */
  readonly failsSilently?: boolean;
  /** True where the devices are simulated. */
  readonly simulated?: true;
  /** True where the line's speed is set on the gateway or interface, and not by the link. */
  readonly speedSetOutside?: true;
  /** Further identities that take a look-up: a gateway's addresses. Rejects with a `LinkFault`. */
  aliases?(): Promise<string[]>;
  /** Equal for two connectors that reach the same port, also through a symlink. Undefined where none can clash. */
  identity(): string | undefined;
  /** Settles within a few seconds, and rejects with a `LinkFault`. */
  open(events: LinkEvents<Data>): Promise<Link<Data>>;
}

/** The cause and the remedy in under 20 characters, for a node's status. */
export const LINK_HINTS = [
  "no port: check path",
  "port busy: free it",
  "no permission",
  "not a serial port",
  "unplugged: replug",
  "refused: check port",
  "no host: check name",
  "gateway lost",
  "no CAN interface",
  "CAN down: ip link",
  "install socketcan",
  "link failed",
  "install serialport",
] as const;
export type LinkHint = (typeof LINK_HINTS)[number];

/** Why a link did not open or was lost. The text names the port, the cause and the remedy in full. */
export class LinkFault extends Error {
  constructor(
    readonly hint: LinkHint,
    readonly text: Text,
  ) {
    super(render(text, "en-US"));
  }
}

/** A package that does not load lists every file that asked for it. Only its first line tells the cause. */
export function firstLineOf(error: unknown): string {
  return messageOf(error).split("\n")[0] ?? "";
}
