import assert from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";
import fc from "fast-check";
import { type NodeRedOptions, type NodeRedProcess, startNodeRed } from "../../scripts/harness/node-red-process";
import { createPtyTo } from "../support/pty";
import { actionFlow, ask } from "./action-flow";
import { serveSimulator } from "./served-simulator";

const ACTIONS = {
  home: { type: "lh-home", device: "pump-id" },
  aspirate: { type: "lh-aspirate", device: "pump-id", speed: 300 },
  dispense: { type: "lh-dispense", device: "pump-id", speed: 400 },
  watched: { type: "lh-aspirate", device: "pump-id", probe: "probe-id" },
  curves: { type: "lh-check-curve" },
  history: { type: "lh-history" },
  csv: { type: "lh-history", format: "csv" },
  worklist: {
    ...{ type: "lh-worklist", device: "pump-id", liquid: "liquid-id", handOff: true },
    wires: [["outcome"], ["hand-off"], []],
  },
  "go-on": { type: "lh-continue", wires: [[]] },
};

/** The same flow for any bus. */
export function flowOn(bus: object) {
  const configs = [
    { id: "bus", type: "lh-serial-bus", timeout: 2000, ...bus },
    { id: "pump-id", type: "lh-device", name: "pump", model: "ESM1000UL", address: 1, serialBus: "bus" },
    { id: "probe-id", type: "lh-device", name: "probe", model: "SKtemp", address: 2, serialBus: "bus" },
    { id: "liquid-id", type: "lh-liquid", name: "缓冲液", aspirateSpeed: 900, dispenseSpeed: 700 },
  ];
  const handOff = { id: "hand-off", z: "tab", x: 0, y: 0, type: "debug", active: true, complete: "true", wires: [] };
  return [...actionFlow(configs, ACTIONS), handOff];
}

/** Whole numbers from 0 that are the same in every run. */
export const seeded = (count: number, max: number, seed: number) =>
  fc.sample(fc.noBias(fc.nat({ max })), { seed, numRuns: count });

/** So many wells, each with a volume of its own, so that a dose in the wrong well shows. */
export const plateOf = (wells: number) =>
  Array.from({ length: wells }, (_, index) => ({
    from: "reservoir",
    to: `${"ABCDEFGH"[index % 8]}${1 + Math.floor(index / 8)}`,
    volume: 10 + ((index * 7) % 31),
  }));

/** A pump and a probe behind a pseudo-terminal, with a needle. They are simulated in the test, and outlive Node-RED. */
export class CrashBench {
  red: NodeRedProcess;
  pump;
  /** The properties of the bus node that reaches the devices. */
  port;
  /** Every move of the plunger, with the place of the needle. */
  moves = [];
  private needle = "";
  private handOffsDone = 0;

  constructor(private readonly later: (step: () => unknown) => void) {}

  async plugIn() {
    const served = await serveSimulator();
    this.later(served.close);
    this.pump = served.plug("ESM1000UL", 1);
    served.plug("SKtemp", 2);
    this.pump.moved.add((move) => this.moves.push(Object.assign(move, { needle: this.needle })));
    const terminal = await createPtyTo(served.link.port);
    this.later(terminal.unplug);
    this.port = { link: "serial", path: terminal.path };
    return this;
  }

  async start(options: NodeRedOptions = {}) {
    this.use(await startNodeRed({ flows: flowOn(this.port), ...options }));
    return this;
  }

  /** Such as "aspirate 100". */
  get strokes() {
    return this.moves.map(({ stroke }) => `${stroke.name} ${stroke.value ?? ""}`.trim());
  }

  get speeds() {
    return ["aspirate-speed", "dispense-speed"].map((name) => this.pump.setting(name));
  }

  /** Starts the Node-RED that has ended, and fails if that moves anything. */
  async restart() {
    // A request may still have been on its way.
    await delay(100);
    const before = this.strokes;
    this.use(await this.red.restart());
    await this.red.waitFor("the plunger to rest", () => !this.pump.isMoving);
    await ask(this.red, "history");
    assert.deepEqual(this.strokes, before, "something moved at start-up");
  }

  /** Sends the message to the worklist and moves the needle as asked. Gives its outcome, or nothing once `isOver`. */
  async work(msg: object, isOver = () => false) {
    const { red } = this;
    const topic = `work ${performance.now()}`;
    const outcome = () => red.debug("outcome").find((each) => each.topic === topic);
    const handOff = () => red.debug("hand-off")[this.handOffsDone];
    await red.inject("ask-worklist", { ...msg, topic });
    for (;;) {
      await red.waitFor("the run", () => isOver() || outcome() || handOff(), 60_000);
      if (isOver() || outcome()) return outcome();
      const { payload, lhStep } = handOff();
      this.handOffsDone++;
      assert.ok(!this.pump.isMoving, "the needle was sent away during a stroke");
      this.needle = payload.well ?? payload.at;
      await red.inject("ask-go-on", { lhStep });
    }
  }

  /** Fails unless each well has gained its volume, and the reservoir has lost the sum. */
  assertDosed(rows: ReturnType<typeof plateOf>) {
    const gained = {};
    for (const { needle, from, to, stroke } of this.moves)
      if (stroke.name !== "home") gained[needle] = (gained[needle] ?? 0) + from - to;
    assert.deepEqual(gained, {
      reservoir: -rows.reduce((sum, { volume }) => sum + volume, 0),
      ...Object.fromEntries(rows.map(({ to, volume }) => [to, volume])),
    });
  }

  private use(red: NodeRedProcess) {
    this.red = red;
    this.handOffsDone = 0;
    this.later(red.stop);
  }
}
