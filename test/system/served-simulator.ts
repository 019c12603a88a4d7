import { listen } from "../../demo/listen";
import { simulatorServer, type ServedWire } from "../../demo/simulator-server";
import { systemClock } from "../../lib/clock";
import { MODELS } from "../../lib/devices/registry";
import { Simulator } from "../../lib/sim/simulator";

/** Simulated devices behind a gateway on loopback. Unlike a simulated bus, they outlive deploys and Node-RED itself. */
export async function serveSimulator(wire: ServedWire = "rs485") {
  const simulator = new Simulator(systemClock);
  const server = simulatorServer(simulator, wire);
  const port = await listen(server, 0, "the port");
  return {
    /** The properties of a bus node that reaches it. */
    link: { link: "tcp", host: "127.0.0.1", port },
    plug: (name, address) =>
      simulator.plug(
        MODELS.find((model) => model.name === name),
        address,
      ),
    /** Plays a fault on a device that `plug` gave. */
    play: (unit, event) => simulator.trigger(unit, event),
    close: () => void server.close(),
  };
}
