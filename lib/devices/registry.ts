import type { Model } from "./base/model";
import { PID_BOARD_MODEL } from "./pid-board/commands";
import { PROBE_MODEL } from "./probe/commands";
import { PUMP_MODELS } from "./pump/commands";
import { TEMP_METER_MODEL } from "./temp-meter/commands";

export const MODELS = [...PUMP_MODELS, PROBE_MODEL, PID_BOARD_MODEL, TEMP_METER_MODEL] satisfies Model[];

export type KnownModel = (typeof MODELS)[number];
