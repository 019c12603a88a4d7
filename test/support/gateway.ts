import { once } from "node:events";
import net from "node:net";
import { systemClock } from "../../lib/clock";
import { MODELS } from "../../lib/devices/registry";
import { gatewayFormat } from "../../lib/protocol/adapters/gateway";
import { CanResponder } from "../../lib/sim/can-responder";
import { SerialResponder } from "../../lib/sim/serial-responder";
import { Simulator } from "../../lib/sim/simulator";

/**
 * A TCP gateway on loopback with a simulator behind it, in the test's own process. To the nodes it is a real bus,
 * while the test can reach into its devices.
 */
export async function startGateway(kind: "serial" | "can" = "serial") {
  const simulator = new Simulator(systemClock);
  const sockets = new Set<net.Socket>();
  const server = net.createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on("error", () => undefined).on("close", () => sockets.delete(socket));
    if (kind === "serial") {
      const responder = new SerialResponder(simulator);
      socket.on("data", (chunk: Buffer) => responder.receive(chunk).forEach((reply) => socket.write(reply)));
      return;
    }
    const send = (frame) => socket.write(gatewayFormat.encode(frame));
    const responder = new CanResponder(simulator, send);
    const deframe = gatewayFormat.createDeframer();
    socket.on("data", (chunk: Buffer) => deframe(chunk).forEach((frame) => responder.receive(frame).forEach(send)));
    socket.on("close", () => responder.close());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as net.AddressInfo;
  const hangUp = () => sockets.forEach((socket) => socket.destroy());
  return {
    simulator,
    /** The config node for it, with the id `bus`. */
    bus: (more = {}) => ({ id: "bus", type: `lh-${kind}-bus`, link: "tcp", host: "127.0.0.1", port, ...more }),
    /** What a device node needs to be on that bus. */
    onBus: kind === "can" ? { canBus: "bus" } : {},
    plug: (model, address) =>
      simulator.plug(
        MODELS.find(({ name }) => name === model),
        address,
      ),
    hangUp,
    close() {
      hangUp();
      server.close();
    },
  };
}
