import type { FirstDelivery } from "../../lib/details";
import type { Move } from "../../lib/devices/pump/simulated/move";
import type { Stroke } from "../../lib/devices/pump/stroke";
import type { Entry } from "../../lib/journal/record";

/** The outcome of a message whose process died before it gave one. */
export const KILLED = "killed";

/** What a flow asks of a pump. */
export interface Order {
  stroke: Stroke;
  speed?: number;
  probe?: boolean;
  onlyIfNotHomed?: boolean;
  reservation?: unknown;
  commandId?: string;
}

export interface Outcome {
  at: number;
  /** `ok`, the error's code, or `KILLED`. */
  code: string;
  text?: string;
  warning?: string;
  held?: number;
  skipped?: boolean;
  measured?: number;
  first?: FirstDelivery;
}

export interface Message extends Order {
  sentAt: number;
  outcomes: Outcome[];
  /** What the history says of it at the end. `at` is the entry's time on the simulation's clock. */
  records?: (Entry & { at: number })[];
}

/** A stroke that the pump accepted. */
export interface TrueMove {
  move: Move;
  /** When the host wrote the request. */
  writtenAt: number;
  /** It was acknowledged and never ran. */
  ignored?: boolean;
  /** The pump went on saying that it moves. */
  jitters?: boolean;
  /** It ended against a clog, with a pressure beyond the probe's threshold. */
  clogged?: boolean;
}

/** All that the judge sees of one pump: the flow's side and the plunger's side, and nothing in between. */
export interface PumpLog {
  name: string;
  capacity: number;
  /** The share by which its calibration tables change the travel. */
  correction: number;
  airGaps: { "leading-air-gap": number; "trailing-air-gap": number };
  storedSpeeds: Move["speeds"];
  residualUl: number;
  messages: Message[];
  moves: TrueMove[];
  /** When the needle was clogged. */
  clogs: { from: number; to: number }[];
  /** When the host's computer lost power. */
  powerCuts: number[];
  /** Whether the messages' `records` have been filled in. */
  hasHistory?: boolean;
}

/** What a flow asks of a heater. */
export interface HeaterOrder {
  action: "target" | "off" | "stop";
  celsius?: number;
  wait?: { tolerance: number; holdS: number; timeoutS: number };
}

export interface HeaterMessage extends HeaterOrder {
  sentAt: number;
  outcome?: Outcome;
}

/** A heater's true state, after a request or a mishap. */
export interface HeaterSample {
  at: number;
  isOn: boolean;
  target: number;
  celsius: number;
  runsAway: boolean;
  /** When the host wrote the request. A mishap has none. */
  writtenAt?: number;
}

export interface HeaterLog {
  name: string;
  maxTemp: number;
  messages: HeaterMessage[];
  samples: HeaterSample[];
}

export interface Violation {
  rule: string;
  detail: string;
}

/** What a judge has found. An allowance is a case that passes only by a limit that the docs state. */
export interface Findings {
  violations: Violation[];
  allowances: string[];
  /** One entry for each check that had something to find. */
  checks: string[];
}

export function describeStroke({ name, value }: Stroke): string {
  if (value === undefined) return name;
  return typeof value === "object" ? `${name} ${value.volume} × ${value.cycles}` : `${name} ${value}`;
}

export const endOf = ({ outcomes }: Message): number => outcomes[0]?.at ?? Infinity;
export const codeOf = ({ outcomes }: Message): string | undefined => outcomes[0]?.code;
