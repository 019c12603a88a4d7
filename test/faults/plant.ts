import type { Clock } from "../../lib/clock";
import { PROBE_MODEL } from "../../lib/devices/probe/commands";
import { PUMP_MODELS } from "../../lib/devices/pump/commands";
import { DIRECTIONS } from "../../lib/devices/pump/fields";
import type { SimulatedPump } from "../../lib/devices/pump/simulated/pump";
import { Simulator } from "../../lib/sim/simulator";
import type { SimulatedUnit } from "../../lib/devices/base/simulated/unit";
import { describeStroke, type PumpLog } from "./judge";
import { FaultyLine, type LineOptions } from "./line";
import type { Random } from "./random";
import type { Wire } from "./wires";

export interface PumpSetup {
  capacity: number;
  /** The share by which a calibration table changes the travel. */
  correction: number;
  residualUl: number;
  trailingAirGap: number;
  startDelayMs?: number;
}

export const MISHAPS = { "power cut": 3, collision: 3, "dead pump": 1, "dead probe": 1, clog: 1 };
export type Mishap = keyof typeof MISHAPS;

/** The hardware: simulated pumps and a probe board at the end of a faulty line, and the list of their moves. */
export class Plant<Data> {
  readonly line: FaultyLine<Data>;
  readonly pumps: { unit: SimulatedPump; log: PumpLog }[];
  readonly probe: SimulatedUnit;
  private readonly simulator: Simulator;

  constructor(
    wire: Wire<Data>,
    setups: PumpSetup[],
    private readonly clock: Clock,
    private readonly random: Random,
    private readonly options: LineOptions,
  ) {
    this.simulator = new Simulator(clock);
    this.line = new FaultyLine(wire, this.simulator, random, options);
    this.pumps = setups.map((setup, index) => this.install(setup, index + 1));
    this.probe = this.simulator.plug(PROBE_MODEL, setups.length + 1);
  }

  suffer(mishap: Mishap, pump: SimulatedPump): void {
    const forMs = this.random.spread(1, 5000);
    if (mishap === "collision") return pump.collide();
    if (mishap === "clog") {
      this.simulator.fill("clog");
      return void this.clock.after(forMs, () => this.simulator.fill("liquid"));
    }
    const unit = mishap === "dead probe" ? this.probe : pump;
    if (mishap === "power cut") unit.restart();
    unit.offline = true;
    this.clock.after(forMs, () => (unit.offline = false));
  }

  private install({ capacity, correction, residualUl, trailingAirGap, startDelayMs = 0 }: PumpSetup, address: number) {
    const model = PUMP_MODELS.find((known) => known.capacity === capacity);
    if (!model) throw new Error(`No pump holds ${capacity} µL.`);
    const unit = this.simulator.plug(model, address) as SimulatedPump;
    const tell = (name: string, value?: unknown) =>
      unit.answer({ command: model.commands[name], value, channel: 1, wire: "ascii" });
    const points = [{ volume: capacity, correction: correction * capacity }];
    for (const direction of DIRECTIONS) tell("set-calibration", { table: 0, direction, points });
    const storedSpeeds = { aspirate: capacity, dispense: capacity * 1.5 };
    for (const direction of DIRECTIONS) tell(`set-${direction}-speed`, storedSpeeds[direction]);
    tell("set-pipetting", { ...unit.setting<object>("pipetting"), trailingAirGap });
    tell("save");
    tell("restart");
    Object.assign(unit, { residualUl, startDelayMs });

    const log: PumpLog = { name: `pump ${address}`, storedSpeeds, residualUl, messages: [], moves: [] };
    unit.moved.add((move) => {
      log.moves.push({ move, writtenAt: this.line.writtenAt });
      this.options.note?.(`${log.name} MOVES ${describeStroke(move.stroke)}, from ${move.from} to ${move.to} µL`);
    });
    return { unit, log };
  }
}
