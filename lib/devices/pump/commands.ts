import { record } from "../../protocol/compound-fields";
import { alsoReading, s32, u16 } from "../../protocol/fields";
import { read, setting, stroke, table, write, type CanForm } from "../../commands/command";
import type { Model } from "../base/model";
import { identity, save, setAddress } from "../base/shared-rows";
import {
  acknowledgement,
  calibration,
  calibrationSlot,
  dispenseVolume,
  homeStatus,
  pumpStatus,
  strokeVolume,
  tableNumber,
} from "./fields";

const loose = (fn: number): CanForm => ({ fn, looseDirection: true });
const speed = u16({ unit: "µL/s", min: 1 });
const microlitres = u16({ unit: "µL" });
/** Signed, since a plunger can stand a little below its origin. */
const nanolitres = s32({ unit: "µL", per: 1000 });

// The table's type is its rows, so writing it out would say everything twice.
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type
function pumpCommands(capacity: number) {
  return table({
    home: stroke({ summary: "Drives the plunger to its origin, which empties the pump.", ascii: "G", can: 0x43 }),
    "get-home-status": read({
      summary: "Whether the pump is homed.",
      ascii: "g",
      can: loose(0x44),
      result: homeStatus,
    }),
    "get-status": read({ summary: "What the plunger is doing.", ascii: "d", can: loose(0xa0), result: pumpStatus }),
    "get-volume": read({
      summary: "The volume held, and the room left.",
      ascii: "E",
      can: 0xa1,
      result: record({ held: nanolitres, free: nanolitres }),
    }),
    aspirate: stroke({
      summary: "Draws a volume in.",
      ascii: "n",
      can: 0xd1,
      value: strokeVolume(capacity),
      result: acknowledgement,
    }),
    dispense: stroke({
      summary: "Pushes a volume out, or everything.",
      ascii: "p",
      can: 0xd2,
      value: dispenseVolume(capacity),
      result: acknowledgement,
    }),
    mix: stroke({
      summary: "Draws a volume in and pushes it out, several times.",
      ascii: "F",
      can: loose(0xe0),
      value: record({ volume: strokeVolume(capacity), cycles: u16({ min: 1 }) }),
      result: acknowledgement,
    }),
    "get-mix-remaining": read({
      summary: "The cycles left of a mix.",
      ascii: "f",
      can: { ...loose(0xe1), otherType: 4 },
      result: u16(),
    }),
    "leading-air-gap": stroke({
      summary: "Draws the stored air gap, before a sample.",
      ascii: "M",
      can: 0xd0,
      result: acknowledgement,
    }),
    "trailing-air-gap": stroke({
      summary: "Draws the stored air gap, after a sample.",
      ascii: "P",
      can: 0xd3,
      result: acknowledgement,
    }),
    "aspirate-speed": setting({
      summary: "The speed of drawing in.",
      ascii: ["4", "5"],
      can: [0xa4, 0xa5],
      value: speed,
      initial: capacity / 2,
    }),
    "dispense-speed": setting({
      summary: "The speed of pushing out. The maker advises against more than 1000.",
      ascii: ["B", "b"],
      can: [loose(0xa6), loose(0xa7)],
      value: speed,
      initial: Math.min(1000, capacity / 2),
    }),
    "cutoff-speed": setting({
      summary: "The speed that ends a dispense.",
      ascii: ["2", "3"],
      can: [0xb2, 0xb3],
      value: alsoReading({ can: 2 }, u16({ unit: "µL/s" })),
      initial: 1000,
    }),
    "home-speed": setting({
      summary: "The speed of homing.",
      ascii: ["V", "v"],
      value: speed,
      initial: 1.2 * capacity,
    }),
    current: setting({
      summary: "The motor's current. The maker advises against changing it.",
      ascii: ["W", "w"],
      can: [0xac, 0xad],
      value: u16({ unit: "mA" }),
      initial: 1300,
    }),
    backlash: setting({
      summary: "The backlash compensation, in a unit that is not documented.",
      ascii: ["R", "r"],
      can: [0xc4, 0xc5],
      value: u16(),
      initial: 240,
    }),
    pipetting: setting({
      summary: "The air gaps, the home offset in pulses, and the cut-off volume.",
      ascii: ["J", "j"],
      can: [0xaa, 0xab],
      value: record({
        leadingAirGap: microlitres,
        pressurePrep: microlitres,
        trailingAirGap: microlitres,
        homeOffset: u16(),
        pressureProbeSpeed: u16({ unit: "µL/s" }),
        cutoff: u16({ unit: "µL", per: 1000 }),
      }),
      initial: {
        leadingAirGap: 10,
        pressurePrep: 200,
        trailingAirGap: 18,
        homeOffset: 1000,
        pressureProbeSpeed: 500,
        cutoff: 1,
      },
    }),
    "set-calibration": write({
      summary: "A table of corrections (wanted − measured). It takes effect after `save` and `restart`.",
      ascii: "K",
      can: { fn: 0xc2, headerBytes: 2 },
      value: calibration,
    }),
    "get-calibration": read({
      summary: "A stored table of corrections.",
      ascii: "k",
      can: { ...loose(0xc3), headerBytes: 2 },
      value: calibrationSlot,
      result: calibration,
    }),
    "select-calibration": write({
      summary: "Chooses the table in use. Unconfirmed: the command is a sibling model's.",
      ascii: { code: "O", ack: /^(01|[0-9A-F]{5})?$/ },
      value: tableNumber,
    }),
    "set-address": setAddress(["T"]),
    save,
    restart: write({
      summary: "Restarts the pump, which leaves it not homed.",
      ascii: "=",
      can: { fn: 0x11, ack: /^(00)?$/ },
      repeatable: false,
    }),
    identify: read({ summary: "The address and device type.", can: 0x00, result: identity }),
  });
}

export type PumpCommands = ReturnType<typeof pumpCommands>;
export type PumpModel = Model<PumpCommands> & { kind: "pump"; capacity: number };

export const PUMP_MODELS = [50, 250, 1000, 5000].map((capacity): PumpModel => {
  const commands = pumpCommands(capacity);
  const ping = commands["get-home-status"];
  return {
    name: `ESM${capacity}UL`,
    kind: "pump",
    commands,
    ping,
    serialWire: "ascii",
    canType: 6,
    maxSerialAddress: 8,
    capacity,
  };
});
