import type { Clock } from "../../lib/clock";
import type { HeatedUnit } from "../../lib/devices/base/simulated/heated-unit";
import type { HeaterLog } from "./logs";
import type { Random } from "./random";

export const HEATER_MISHAPS = {
  "heater ignores off": 2,
  "heater runs away": 2,
  "heater restarts": 2,
  "dead heater": 1,
};
export type HeaterMishap = keyof typeof HEATER_MISHAPS;

const FLAGS = { "heater ignores off": "ignoresOff", "heater runs away": "runaway", "dead heater": "offline" } as const;

/** A simulated heater, and the list of its true states. */
export class PlantHeater {
  readonly log: HeaterLog;

  /** `targetScale` is what its stored target counts for each degree. */
  constructor(
    name: string,
    readonly unit: HeatedUnit,
    private readonly clock: Clock,
    line: { writtenAt: number },
    private readonly targetScale = 1,
  ) {
    this.log = { name, maxTemp: unit.model["maxTemp"], messages: [], samples: [] };
    const answer = unit.answer.bind(unit);
    unit.answer = (request) => {
      const reply = answer(request);
      if (!/pressure|clog/.test(request.command.name)) this.sample(line.writtenAt);
      return reply;
    };
    this.sample();
  }

  suffer(mishap: HeaterMishap, random: Random): void {
    if (mishap === "heater restarts") return this.change(() => this.unit.restart());
    this.change(() => (this.unit[FLAGS[mishap]] = true));
    this.clock.after(random.spread(1000, 15_000), () => this.change(() => (this.unit[FLAGS[mishap]] = false)));
  }

  /** The unit works out its temperature only when asked, so that is done before its course changes. */
  private change(step: () => unknown): void {
    this.sample();
    step();
    this.sample();
  }

  private sample(writtenAt?: number): void {
    const { unit } = this;
    unit["catchUp"]();
    const target = unit.setting<number>("target") / this.targetScale;
    const { isOn, runaway: runsAway } = unit;
    this.log.samples.push({ at: this.clock.now(), isOn, target, celsius: unit["celsius"], runsAway, writtenAt });
  }
}
