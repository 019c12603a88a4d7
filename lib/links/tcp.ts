import { Socket } from "node:net";
import { sentences, type Text } from "../phrase";
import { formatGatewayAddress, type GatewayAddress, readGatewayAddress, resolveHost } from "./gateway-address";
import { type Connector, type Link, type LinkEvents, LinkFault } from "./link";
import { settled, type Transport } from "./settle";
import { texts } from "./texts";

export interface TcpOptions {
  /** As the user typed it, perhaps with the port. */
  host: string;
  port?: number;
}

/** Some gateways greet a new connection with what they heard while nobody was connected. */
export const GATEWAY_SETTLE_MS = 80;
const CONNECT_TIMEOUT_MS = 3000;
const LOOK_UP_TIMEOUT_MS = 3000;
const KEEP_ALIVE_MS = 5000;
const BACKLOG_BYTES = 16 * 1024;

export function tcpConnector(options: TcpOptions): Connector<Buffer> {
  return settled(tcpTransport(options), GATEWAY_SETTLE_MS);
}

/** Throws `CONFIG` for a host that cannot be understood. */
export function tcpTransport(options: TcpOptions): Transport<Buffer> {
  const address = readGatewayAddress(options.host, options.port);
  const name = formatGatewayAddress(address);
  return {
    name,
    failsSilently: true,
    speedSetOutside: true,
    identity: () => `tcp:${name.toLowerCase()}`,
    aliases: async () =>
      (await lookUp(address.host, name)).map((host) => `tcp:${formatGatewayAddress({ ...address, host })}`),
    open: async (events) => attach(await connect(address, name), name, events),
  };
}

function unreachable(name: string, cause: Text): LinkFault {
  return new LinkFault("no host: check name", texts.unreachable({ name, cause }));
}

export function explainConnectFailure(name: string, { code, message }: NodeJS.ErrnoException): LinkFault {
  const refused = code === "ECONNREFUSED" || code === "ERR_SOCKET_BAD_PORT";
  return refused ? new LinkFault("refused: check port", texts.refused({ name })) : unreachable(name, code ?? message);
}

function lookUp(host: string, name: string): Promise<string[]> {
  return new Promise((resolve, reject) => {
    if (host === "") return resolve([]);
    const timer = setTimeout(() => reject(unreachable(name, texts.noAnswer())), LOOK_UP_TIMEOUT_MS);
    resolveHost(host)
      .then(resolve, (error: Error) => reject(explainConnectFailure(name, error)))
      .finally(() => clearTimeout(timer));
  });
}

function connect({ host, port }: GatewayAddress, name: string): Promise<Socket> {
  return new Promise((resolve, reject) => {
    // Half open, because a socket that is already shutting down cannot be reset.
    const socket = new Socket({ allowHalfOpen: true });
    const timer = setTimeout(() => fail(unreachable(name, texts.noAnswer())), CONNECT_TIMEOUT_MS);
    const fail = (error: Error): void => {
      clearTimeout(timer);
      socket.destroy();
      reject(error instanceof LinkFault ? error : explainConnectFailure(name, error));
    };
    // It stays for the socket's life, so that a reset after closing is not an uncaught error.
    socket.on("error", fail);
    // Node would take an empty host for this computer.
    if (host === "") return fail(unreachable(name, texts.noHost()));
    try {
      socket.connect({ host, port }, () => {
        clearTimeout(timer);
        resolve(socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS));
      });
    } catch (error) {
      fail(error as Error);
    }
  });
}

function attach(socket: Socket, name: string, events: LinkEvents<Buffer>): Link<Buffer> {
  let asked = false;
  let answered = false;
  const lost = (text: Text): void => events.lost(new LinkFault("gateway lost", text));
  // In Modbus TCP mode, some gateways hang up on a frame that they cannot read.
  const hungUp = (cause: Text): void => {
    const ended = texts.gatewayLost({ name, cause });
    lost(asked && !answered ? sentences(ended, texts.hungUpOnRequest()) : ended);
  };
  const closed = new Promise<void>((resolve) => socket.once("close", () => resolve()));
  socket.on("data", (bytes) => {
    answered ||= asked;
    events.data(bytes);
  });
  socket.on("end", () => hungUp(texts.gatewayClosed()));
  socket.on("error", (error: NodeJS.ErrnoException) => hungUp(error.code ?? error.message));
  return {
    send(bytes) {
      asked = true;
      if (socket.writableLength > BACKLOG_BYTES) lost(texts.gatewayLost({ name, cause: texts.gatewayStalled() }));
      else socket.write(bytes);
    },
    close() {
      // After an orderly close the system would go on sending what is unacknowledged, perhaps a stroke, for minutes.
      if (!socket.destroyed) socket.resetAndDestroy();
      return closed;
    },
  };
}
