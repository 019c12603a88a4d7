import { createServer, type Server } from "node:net";
import { HOST, listen, PortTaken } from "./listen";

const USUAL_PORT = 1883;

export interface Broker {
  url: string;
  close(): Promise<void>;
}

/** On `chosen` or not at all; without it, on the usual port if that is free. */
export async function startBroker(chosen?: number): Promise<Broker> {
  const { Aedes } = await import("aedes");
  const aedes = await Aedes.createBroker();
  const server = createServer((socket) => aedes.handle(socket));
  const port = await listenOnOwnPort(server, chosen);
  return {
    url: `mqtt://${HOST}:${port}`,
    async close() {
      server.close();
      await new Promise<void>((resolve) => aedes.close(resolve));
    },
  };
}

/** Many machines run a broker already. Its commands must not reach the demo, so the demo steps aside. */
async function listenOnOwnPort(server: Server, chosen?: number): Promise<number> {
  try {
    return await listen(server, chosen ?? USUAL_PORT, "MQTT_PORT");
  } catch (error) {
    if (chosen !== undefined || !(error instanceof PortTaken)) throw error;
    const port = await listen(server, 0, "MQTT_PORT");
    console.log(`Port ${USUAL_PORT} is taken, so the demo's own MQTT broker uses port ${port}.`);
    return port;
  }
}
