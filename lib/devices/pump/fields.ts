import { record, slots } from "../../protocol/compound-fields";
import { choice, s32, u16, u32, u8, unknownValue, type Field } from "../../protocol/fields";
import { toHex } from "../../protocol/hex";

export type Direction = "aspirate" | "dispense";

export interface CalibrationPoint {
  volume: number;
  correction: number;
}

export interface CalibrationSlot {
  table: number;
  direction: Direction;
}

export interface Calibration extends CalibrationSlot {
  points: CalibrationPoint[];
}

/** What tables 0-7 are called on RS-485. */
const TABLE_NAMES = ["000A0", "000A1", "00320", "00321", "00C80", "00C81", "03E80", "03E81"];
export const TABLE_COUNT = TABLE_NAMES.length;
export const DIRECTIONS = ["aspirate", "dispense"] as const;

export const tableNumber: Field<number> = {
  ...u8({ max: TABLE_COUNT - 1, asciiDigits: 5 }),
  write: (table, wire) => (wire === "ascii" ? (TABLE_NAMES[table] ?? "") : toHex(table, 2)),
  read(data, wire) {
    const table = wire === "ascii" ? TABLE_NAMES.indexOf(data) : parseInt(data, 16);
    if (table < 0 || table >= TABLE_COUNT) throw unknownValue(data);
    return table;
  },
};

const slot = { table: tableNumber, direction: choice({ bytes: 1, asciiDigits: 1 }, { 0: "aspirate", 1: "dispense" }) };
const point = record({ volume: u32({ unit: "µL", min: 1 }), correction: s32({ unit: "µL", per: 1000 }) });

export const calibrationSlot = record<CalibrationSlot>(slot);
export const calibrationPoints = slots(6, point, ({ volume }) => volume > 0);
export const calibration = record<Calibration>({ ...slot, points: calibrationPoints });

export function strokeVolume(capacity: number): Field<number> {
  return u16({ unit: "µL", min: 1, max: capacity });
}

/** On the wire, 0 means everything. Only the word `all` may produce it. */
export function dispenseVolume(capacity: number): Field<number | "all"> {
  const volume = u16({ unit: "µL", min: 1, max: capacity, words: ["all"] });
  return {
    ...volume,
    write(value, wire) {
      if (value !== "all" && !(value >= 1)) throw new RangeError(`A dispense of ${value} µL would empty the pump.`);
      return volume.write(value === "all" ? 0 : value, wire);
    },
    read: (data, wire) => volume.read(data, wire) || "all",
  };
}

export const acknowledgement = choice({ bytes: 1 }, { 0: "not-executed", 1: "accepted", 2: "refused" });
export const homeStatus = choice({ bytes: 1 }, { 0: "homing", 1: "homed", 2: "failed", 3: "not-homed" });
export const pumpStatus = choice(
  { bytes: 1 },
  { 0: "moving", 1: "idle", 2: "collision", 5: "over-limit", 11: "not-homed" },
);

export type Acknowledgement = ReturnType<typeof acknowledgement.read>;
export type HomeStatus = ReturnType<typeof homeStatus.read>;
export type PumpStatus = ReturnType<typeof pumpStatus.read>;
