import type { Clock } from "../../lib/clock";
import type { HeatedUnit } from "../../lib/devices/base/simulated/heated-unit";
import type { Request, SimulatedUnit } from "../../lib/devices/base/simulated/unit";
import { PROBE_MODEL } from "../../lib/devices/probe/commands";
import { pressureOf } from "../../lib/devices/probe/simulated/pressure";
import { PUMP_MODELS } from "../../lib/devices/pump/commands";
import { DIRECTIONS } from "../../lib/devices/pump/fields";
import type { Move } from "../../lib/devices/pump/simulated/move";
import type { SimulatedPump } from "../../lib/devices/pump/simulated/pump";
import type { Stroke } from "../../lib/devices/pump/stroke";
import { TEMP_METER_MODEL } from "../../lib/devices/temp-meter/commands";
import { Simulator } from "../../lib/sim/simulator";
import { FaultyLine, type LineOptions } from "./line";
import { describeStroke, type PumpLog } from "./logs";
import { randomMisbehaviour } from "./misbehaviours";
import { PlantHeater } from "./plant-heater";
import type { Random } from "./random";
import type { Wire } from "./wires";

export interface PumpSetup {
  capacity: number;
  /** The share by which a calibration table changes the travel. */
  correction: number;
  residualUl: number;
  trailingAirGap: number;
  startDelayMs?: number;
  /** The share of its strokes that stop short, overshoot, never run or jitter. */
  misbehaves?: number;
}

export const MISHAPS = { "power cut": 3, collision: 3, "dead pump": 1, "dead probe": 1, "probe restart": 1, clog: 1 };
export type Mishap = keyof typeof MISHAPS;

/** Talks to a unit past the line. */
const tell = (unit: SimulatedUnit, name: string, value?: unknown) =>
  unit.answer({ command: unit.model.commands[name], value, channel: 1, wire: "ascii" })?.result;

export const speedsOf = (unit: SimulatedUnit): Move["speeds"] => ({
  aspirate: unit.setting("aspirate-speed"),
  dispense: unit.setting("dispense-speed"),
});

/** The hardware: simulated pumps and heaters at the end of a faulty line, and the lists of what they truly did. */
export class Plant<Data> {
  readonly line: FaultyLine<Data>;
  readonly pumps: { unit: SimulatedPump; log: PumpLog }[];
  readonly probe: HeatedUnit;
  /** The probe board comes first. */
  readonly heaters: PlantHeater[];
  private readonly simulator: Simulator;
  private readonly clogs: PumpLog["clogs"] = [];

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
    this.probe = this.simulator.plug(PROBE_MODEL, setups.length + 1) as HeatedUnit;
    this.probe.restartsOff = true;
    this.heaters = [new PlantHeater("probe", this.probe, clock, this.line)];
  }

  /** Only for RS-485. */
  addMeter(): void {
    const unit = this.simulator.plug(TEMP_METER_MODEL, this.probe.address + 1) as HeatedUnit;
    this.heaters.push(new PlantHeater("meter", unit, this.clock, this.line, 10));
  }

  suffer(mishap: Mishap, pump: SimulatedPump): void {
    const forMs = this.random.spread(1, 5000);
    if (mishap === "collision") return pump.collide();
    if (mishap === "probe restart") return this.heaters[0].suffer("heater restarts", this.random);
    if (mishap === "clog") {
      this.fill("clog");
      return void this.clock.after(forMs, () => this.fill("liquid"));
    }
    const unit = mishap === "dead probe" ? this.probe : pump;
    if (mishap === "power cut") unit.restart();
    unit.offline = true;
    this.clock.after(forMs, () => (unit.offline = false));
  }

  private fill(fluid: "clog" | "liquid"): void {
    const now = this.clock.now();
    // The board works out its alarm only when asked, so it is asked before the needle changes.
    tell(this.probe, "get-clog-status");
    this.simulator.fill(fluid);
    const last = this.clogs.at(-1);
    if (last?.to === Infinity) last.to = now;
    if (fluid === "clog") this.clogs.push({ from: now, to: Infinity });
    for (const { log } of this.pumps) {
      const running = log.moves.at(-1);
      if (running && running.move.endsAt > now) running.clogged = this.endsClogged(running.move);
    }
  }

  private endsClogged(move: Move): boolean {
    const { aspirate, dispense } = this.probe.setting<Move["speeds"]>("clog-thresholds");
    const pressure = pressureOf(move, this.simulator.fluidDuring(move), move.endsAt);
    return pressure < aspirate || pressure > dispense;
  }

  private install(setup: PumpSetup, address: number) {
    const { capacity, correction, residualUl, trailingAirGap, startDelayMs = 0 } = setup;
    const model = PUMP_MODELS.find((known) => known.capacity === capacity);
    if (!model) throw new Error(`No pump holds ${capacity} µL.`);
    const unit = this.simulator.plug(model, address) as SimulatedPump;
    const points = [{ volume: capacity, correction: correction * capacity }];
    for (const direction of DIRECTIONS) tell(unit, "set-calibration", { table: 0, direction, points });
    const storedSpeeds = { aspirate: capacity, dispense: capacity * 1.5 };
    for (const direction of DIRECTIONS) tell(unit, `set-${direction}-speed`, storedSpeeds[direction]);
    const pipetting = { ...unit.setting<{ leadingAirGap: number }>("pipetting"), trailingAirGap };
    tell(unit, "set-pipetting", pipetting);
    tell(unit, "save");
    tell(unit, "restart");
    Object.assign(unit, { residualUl, startDelayMs });

    const log: PumpLog = {
      ...{ name: `pump ${address}`, capacity, correction, storedSpeeds, residualUl },
      airGaps: { "leading-air-gap": pipetting.leadingAirGap, "trailing-air-gap": trailingAirGap },
      ...{ messages: [], moves: [], clogs: this.clogs, powerCuts: [] },
    };
    unit.moved.add((move) => {
      log.moves.push({ move, writtenAt: this.line.writtenAt, clogged: this.endsClogged(move) });
      this.options.note?.(`${log.name} MOVES ${describeStroke(move.stroke)}, from ${move.from} to ${move.to} µL`);
    });
    const answer = unit.answer.bind(unit);
    unit.answer = (request) =>
      request.command.kind === "stroke" && this.random.chance(setup.misbehaves ?? 0)
        ? this.misbehave(unit, log, request, answer)
        : answer(request);
    return { unit, log };
  }

  private misbehave(unit: SimulatedPump, log: PumpLog, request: Request, answer: SimulatedPump["answer"]) {
    const misbehaviour = randomMisbehaviour(this.random, log.capacity);
    unit.misbehaviours.push(misbehaviour);
    const reply = answer(request);
    const wasRefused = unit.misbehaviours.pop() !== undefined;
    if (wasRefused) return reply;
    this.options.note?.(`${log.name} MISBEHAVES ${JSON.stringify(misbehaviour)}`);
    if (misbehaviour.endlessJitterUl) {
      log.moves[log.moves.length - 1].jitters = true;
      this.clock.after(this.random.between(1000, 25_000), () => {
        const endsInCollision = !unit.isMoving && unit["status"] === "collision";
        unit.reset();
        // Ending the jitter must not wipe the only sign of a collision.
        if (endsInCollision) Object.assign(unit, { status: "collision" });
      });
    }
    if (misbehaviour.ignored) {
      const now = this.clock.now();
      const at = (tell(unit, "get-volume") as { held: number }).held - log.residualUl;
      const stroke = { name: request.command.name, value: request.value } as Stroke;
      const times = { startedAt: now, plannedEnd: now, endsAt: now };
      const move: Move = { stroke, from: at, to: at, speeds: speedsOf(unit), outcome: "finished", ...times };
      log.moves.push({ move, writtenAt: this.line.writtenAt, ignored: true });
    }
    return reply;
  }
}
