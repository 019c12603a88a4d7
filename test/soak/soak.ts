import { once } from "node:events";
import { createServer, type AddressInfo, type Server, type Socket } from "node:net";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { systemClock, type Clock } from "../../lib/clock";
import { startNodeRed, type NodeRedProcess } from "../../scripts/harness/node-red-process";
import { judge } from "../faults/judge";
import { MISHAPS, Plant } from "../faults/plant";
import { Random } from "../faults/random";
import { Tally } from "../faults/tally";
import { RS485 } from "../faults/wires";
import { Workload } from "../faults/workload";
import { createPtyTo, type Pty } from "../support/pty";
import { AgentLink, type Sample } from "./agent-link";
import { flowClient, soakFlow, TIMEOUT_MS, type FlowNode } from "./flow";
import { judgeProcess } from "./health";

export interface SoakOptions {
  seconds: number;
  redeploys: number;
  seed: number;
  onSample?(sample: Sample, redeploys: number): void;
}

const PUMPS = [
  { capacity: 1000, correction: 0.2, residualUl: 30, trailingAirGap: 18, misbehaves: 0.02 },
  { capacity: 250, correction: 0, residualUl: 0, trailingAirGap: 0 },
];
const FAULTS = { lose: 0.01, damage: 0.01, delay: 0.01, split: 0.05, noise: 0.02 };
/** Less than the bus allows, since the two processes add delays of their own. */
const LATEST_MS = 2 * TIMEOUT_MS;
/** From Node-RED's write, through socat, to the simulator, on a busy machine. */
const SLACK_MS = 250;
const SAMPLES = 10;
/** Long enough for the port to open again and for late replies to be given up. */
const QUIET_MS = 2500;

/** The one clock that both processes can read. */
const wallClock: Clock = { now: Date.now, after: systemClock.after };

async function listen(onConnection?: (socket: Socket) => void): Promise<Server & { port: number }> {
  const server = createServer({ noDelay: true }, onConnection).listen(0, "127.0.0.1");
  await once(server, "listening");
  return Object.assign(server, { port: (server.address() as AddressInfo).port });
}

class Soak {
  readonly tally = new Tally();
  private deploys = 0;

  constructor(
    private readonly red: NodeRedProcess,
    private readonly agent: AgentLink,
    private readonly pty: Pty,
    private readonly plant: Plant<Buffer>,
    private readonly flow: FlowNode[],
    private readonly random: Random,
  ) {}

  /** Pipettes on every pump through this many rounds, then lets the process come to rest. */
  async stretch(workloads: Workload[], rounds: number, roundMs: number): Promise<void> {
    let isDone = false;
    const flows = Promise.all(workloads.map((workload) => workload.runUntil(() => isDone)));
    try {
      for (let round = 0; round < rounds; round++) {
        await Promise.all([delay(roundMs), this.disturb(roundMs), this.redeploy(roundMs)]);
      }
    } finally {
      isDone = true;
      await flows;
    }
    await delay(QUIET_MS);
  }

  private async disturb(roundMs: number): Promise<void> {
    const { random, plant, pty } = this;
    await delay(random.between(0, roundMs / 2));
    const event = random.weighted({ ...MISHAPS, unplug: 6, stop: 1, halt: 1 });
    const { unit } = random.pick(plant.pumps);
    this.tally.count("events", event);
    if (event === "stop" || event === "halt") await this.agent.send(`pump-${unit.address}-${event}`);
    else if (event !== "unplug") plant.suffer(event, unit);
    else {
      await pty.unplug();
      await delay(random.spread(10, roundMs / 5));
      await pty.replug();
    }
  }

  /** Every other redeploy waits for a plunger to move. */
  private async redeploy(roundMs: number): Promise<void> {
    const { random, plant, flow } = this;
    const isMoving = (): boolean => plant.pumps.some(({ unit }) => unit.isMoving);
    await delay(random.between(0, roundMs / 2));
    const giveUpAt = Date.now() + (this.deploys % 2 === 0 ? roundMs / 3 : 0);
    while (!isMoving() && Date.now() < giveUpAt) await delay(2);

    const [type, changed] = (
      [
        ["full", undefined],
        ["nodes", "lh-device"],
        ["nodes", "lh-serial-bus"],
        ["nodes", "lh-aspirate"],
        ["flows", "lh-dispense"],
      ] as const
    )[this.deploys++ % 5];
    const candidates = flow.filter((node) => node.type === changed);
    for (const node of changed === "lh-device" ? [random.pick(candidates)] : candidates) node.revision = this.deploys;
    this.tally.count("events", changed ? `redeploy of ${type} (${changed})` : "full redeploy");
    this.tally.count("totals", "redeploys");
    if (isMoving()) this.tally.count("totals", "redeploys begun mid-stroke");
    await this.red.deploy(flow, type);
  }
}

/** A real Node-RED pipettes through `serialport` and a pseudo-terminal, into the faulty line of the simulation. */
export async function soak({ seconds, redeploys, seed, onSample }: SoakOptions) {
  const random = new Random(seed);
  const plant = new Plant(RS485, PUMPS, wallClock, random, { faults: FAULTS, echoes: false, latestMs: LATEST_MS });
  const devices = await listen((socket) => {
    const unsubscribe = plant.line.received.add(({ data }) => socket.write(data));
    socket.on("data", (chunk) => plant.line.send(chunk));
    socket.on("error", () => undefined).on("close", unsubscribe);
    plant.line.cut();
  });
  const agents = await listen();
  const connected = once(agents, "connection");
  const pty = await createPtyTo(devices.port);
  const flow = soakFlow(
    pty.path,
    PUMPS.map(({ capacity }) => capacity),
  );
  let red: NodeRedProcess | undefined;
  try {
    const nodeArgs = ["--expose-gc", "--import", pathToFileURL(join(__dirname, "agent.mjs")).href];
    red = await startNodeRed({ flows: flow, nodeArgs, env: { SOAK_PORT: String(agents.port) } });
    const agent = new AgentLink((await connected)[0]);
    const run = new Soak(red, agent, pty, plant, flow, random);
    const workloads = plant.pumps.map(
      ({ unit, log }) => new Workload(flowClient(agent, unit.address, unit.model.capacity, log), wallClock, random),
    );

    const samples: Sample[] = [];
    const perStretch = Math.max(2, Math.ceil(redeploys / SAMPLES));
    for (let done = 0; done < redeploys;) {
      const rounds = Math.min(perStretch, redeploys - done);
      await run.stretch(workloads, rounds, (1000 * seconds) / redeploys);
      done += rounds;
      samples.push(await agent.measure());
      onSample?.(samples[samples.length - 1], done);
    }

    const { tally } = run;
    for (const { log } of plant.pumps) {
      const delivered = { ...log, messages: log.messages.filter(({ sentAt }) => sentAt !== undefined) };
      tally.addPump(delivered, judge(delivered, SLACK_MS));
    }
    for (const [fault, count] of Object.entries(plant.line.counts)) tally.count("frames", fault, count);
    tally.violations.push(...judgeProcess(samples, agent.tickets, red.log()));
    return { tally, samples, log: red.log() };
  } finally {
    await red?.stop();
    await pty.unplug();
    devices.close();
    agents.close();
  }
}
