// The device process. Its arguments are a DeviceSetup as JSON, the terminal's master descriptor, and the port's path.
import { writeSync } from "node:fs";
import { ReadStream } from "node:tty";
import { listen } from "../../demo/listen";
import { simulatorServer } from "../../demo/simulator-server";
import { systemClock } from "../../lib/clock";
import { MODELS } from "../../lib/devices/registry";
import type { Move } from "../../lib/devices/pump/simulated/move";
import { SimulatedPump } from "../../lib/devices/pump/simulated/pump";
import { SerialResponder } from "../../lib/sim/serial-responder";
import { Simulator } from "../../lib/sim/simulator";
import type { DeviceOrder, DeviceReport, DeviceSetup, Ports } from "./device-process";
import { PacedLine } from "./paced-line";

const [json = "", descriptor, path = ""] = process.argv.slice(2);
const setup = JSON.parse(json) as DeviceSetup;
const master = Number(descriptor);
const simulators = { serial: new Simulator(systemClock), can: new Simulator(systemClock) };
const moves: Move[] = [];

const units = new Map(
  setup.devices.map(({ name, model, address, bus = "serial" }) => {
    const known = MODELS.find((candidate) => candidate.name === model);
    if (!known) throw new Error(`There is no model ${model}.`);
    const unit = simulators[bus].plug(known, address);
    if (unit instanceof SimulatedPump) unit.moved.add((move) => moves.push(move));
    return [name, unit];
  }),
);

let repliesAtRest = 0;

function reply(bytes: Buffer): void {
  writeSync(master, bytes);
  const now = systemClock.now();
  if (moves.every(({ endsAt }) => endsAt <= now)) repliesAtRest++;
}

const line = new PacedLine(new SerialResponder(simulators.serial), reply, setup);
new ReadStream(master).on("data", (chunk: Buffer) => line.receive(chunk));

process.on("disconnect", () => process.exit());
process.on("message", ({ silence }: DeviceOrder) => {
  for (const [name, unit] of units) if (name === silence) unit.offline = true;
  const plungerMs = moves.splice(0).map(({ startedAt, endsAt }) => endsAt - startedAt);
  process.send?.({ ...line.takeReport(), plungerMs, repliesAtRest } satisfies DeviceReport);
  repliesAtRest = 0;
});

void listen(simulatorServer(simulators.can, "can-gateway"), 0, "the port").then((canPort) =>
  process.send?.({ path, canPort } satisfies Ports),
);
