import { Socket } from "node:net";
import { type Connector, type Link, type LinkEvents, LinkFault } from "./link";
import { settled, type Transport } from "./settle";

export interface TcpOptions {
  host: string;
  port: number;
}

/** Some gateways greet a new connection with what they heard while nobody was connected. */
export const GATEWAY_SETTLE_MS = 80;
const CONNECT_TIMEOUT_MS = 3000;
const KEEP_ALIVE_MS = 5000;
const BACKLOG_BYTES = 16 * 1024;

export function tcpConnector(options: TcpOptions): Connector<Buffer> {
  return settled(tcpTransport(options), GATEWAY_SETTLE_MS);
}

export function tcpTransport(options: TcpOptions): Transport<Buffer> {
  const { host, port } = options;
  const name = host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
  return {
    name,
    failsSilently: true,
    identity: () => `tcp:${name.toLowerCase()}`,
    open: async (events) => attach(await connect(options, name), name, events),
  };
}

export function explainConnectFailure(name: string, { code, message }: NodeJS.ErrnoException): LinkFault {
  if (code === "ECONNREFUSED" || code === "ERR_SOCKET_BAD_PORT") {
    return new LinkFault(
      "refused: check port",
      `Nothing accepts a connection at ${name}. Check the port number, that the gateway is in TCP server mode, ` +
        "and that no other client holds it.",
    );
  }
  return new LinkFault(
    "no host: check name",
    `The gateway ${name} cannot be reached (${code ?? message}). Check its name or address, its power and its cable.`,
  );
}

function connect({ host, port }: TcpOptions, name: string): Promise<Socket> {
  return new Promise((resolve, reject) => {
    // Half open, because a socket that is already shutting down cannot be reset.
    const socket = new Socket({ allowHalfOpen: true });
    const timer = setTimeout(() => fail(new Error("no answer")), CONNECT_TIMEOUT_MS);
    const fail = (error: Error): void => {
      clearTimeout(timer);
      socket.destroy();
      reject(explainConnectFailure(name, error));
    };
    // It stays for the socket's life, so that a reset after closing is not an uncaught error.
    socket.on("error", fail);
    // Node would take an empty host for this computer.
    if (host === "") return fail(new Error("no host is given"));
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
  const lost = (cause: string): void =>
    events.lost(
      new LinkFault(
        "gateway lost",
        `The connection to the gateway ${name} ended (${cause}). Check its power and its cable, and that no other ` +
          "client takes it over: the bus reconnects by itself.",
      ),
    );
  const closed = new Promise<void>((resolve) => socket.once("close", () => resolve()));
  socket.on("data", (bytes) => events.data(bytes));
  socket.on("end", () => lost("the gateway closed it"));
  socket.on("error", (error: NodeJS.ErrnoException) => lost(error.code ?? error.message));
  return {
    send(bytes) {
      if (socket.writableLength > BACKLOG_BYTES) lost("it takes no more data");
      else socket.write(bytes);
    },
    close() {
      // After an orderly close the system would go on sending what is unacknowledged, perhaps a stroke, for minutes.
      if (!socket.destroyed) socket.resetAndDestroy();
      return closed;
    },
  };
}
