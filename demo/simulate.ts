import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { systemClock } from "../lib/clock";
import { messageOf } from "../lib/errors";
import { SimulatedPump } from "../lib/devices/pump/simulated/pump";
import { SIMULATED_EVENTS } from "../lib/sim/events";
import { Simulator } from "../lib/sim/simulator";
import type { SimulatedUnit } from "../lib/devices/base/simulated/unit";
import { HOST, listen } from "./listen";
import { makePseudoTerminal } from "./pseudo-terminal";
import { baudRateReader } from "./simulated-baud-rate";
import { readOptions, type SimulatedDevice, type SimulateOptions, USAGE } from "./simulate-options";
import { describeMove, simulatorServer } from "./simulator-server";

const EVENTS_HELP = `Type an event, and a device unless it is the first: ${SIMULATED_EVENTS.join(", ")}`;

function plug(simulator: Simulator, { label, model, address }: SimulatedDevice): [string, SimulatedUnit] {
  const unit = simulator.plug(model, address);
  if (unit instanceof SimulatedPump) unit.moved.add((move) => console.log(`${label} moves: ${describeMove(move)}`));
  return [label, unit];
}

/** Gives the answer to a typed line. */
function play(line: string, simulator: Simulator, units: Map<string, SimulatedUnit>): string {
  const labels = [...units.keys()];
  const [name, device = labels[0] ?? ""] = line.trim().split(/\s+/);
  const event = SIMULATED_EVENTS.find((known) => known === name);
  if (!event) return EVENTS_HELP;
  const unit = units.get(device);
  if (!unit) return `There is no "${device}". The devices are ${labels.join(", ")}.`;
  try {
    simulator.trigger(unit, event);
    return `${device} plays: ${event}`;
  } catch (error) {
    return `Not played: ${messageOf(error)}`;
  }
}

/** The terminal has a server of its own, since a TCP client has no baud rate. */
async function serveOnTerminal(simulator: Simulator, path: string, { wire, baudRate }: SimulateOptions): Promise<void> {
  let isUnderstood = (): boolean => true;
  const server = simulatorServer(simulator, wire, () => isUnderstood());
  await makePseudoTerminal(path, await listen(server, 0, "--pty"));
  if (baudRate === undefined) return;
  const clientRate = baudRateReader(path);
  isUnderstood = () => clientRate() === baudRate;
}

async function main(): Promise<void> {
  const options = readOptions(process.argv.slice(2));
  if (options.help) return console.log(USAGE);
  // Exiting, unlike dying of the signal, removes the pseudo-terminal.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit());

  const simulator = new Simulator(systemClock);
  const units = new Map(options.devices.map((device) => plug(simulator, device)));
  const port = await listen(simulatorServer(simulator, options.wire), options.port, "--port");
  const places = [`${HOST}:${port}`];
  if (options.pty !== undefined) {
    // npm runs scripts in the package's folder, and says where the user was.
    const path = resolve(process.env.INIT_CWD ?? "", options.pty);
    await serveOnTerminal(simulator, path, options);
    places.push(path);
  }

  console.log(`Simulating ${[...units.keys()].join(", ")} as ${options.wire} on ${places.join(" and ")}`);
  console.log(`${EVENTS_HELP}. Ctrl+C ends it.`);
  createInterface({ input: process.stdin }).on("line", (line) => console.log(play(line, simulator, units)));
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exit(1);
});
