import { canOnly, record } from "../../protocol/compound-fields";
import { alsoReading, choice, flag, s16, text, u16 } from "../../protocol/fields";
import { read, resultSchema, setting, table, write } from "../../commands/command";
import type { Model } from "../base/model";
import { identity, save, setAddress } from "../base/shared-rows";

/** On RS-485, `x` writes and `X` reads. */
const both = (register: string): [string, string] => [`x${register}`, `X${register}`];
const ONE_DIGIT = { bytes: 1, asciiDigits: 1 };
const onOff = flag(ONE_DIGIT);
const pid = record({ p: u16(), i: u16(), d: u16() });

// The manual gives the fault as "10" in a field of one digit, so both ten and sixteen are read as it.
const heaterStatus = alsoReading(
  { ascii: 2 },
  choice(ONE_DIGIT, { 0: "idle", 1: "heating", 2: "cooling", 3: "at-target", 10: "sensor-fault", 16: "sensor-fault" }),
);

const commands = table({
  "clog-detection": setting({
    summary: "Whether the board watches for clogs.",
    ascii: both("040"),
    can: [0x60, 0x61],
    value: onOff,
  }),
  "clear-clog": write({
    summary: "Clears the clog alarm.",
    ascii: { code: "x041", data: "0" },
    can: { fn: 0x62, data: "01" },
  }),
  "get-clog-status": read({
    summary: "The clog alarm.",
    ascii: "X041",
    can: 0x63,
    result: choice(ONE_DIGIT, { 0: "ok", 1: "aspirate-clog", 2: "dispense-clog" }),
  }),
  "clog-thresholds": setting({
    summary: "The pressures that raise the clog alarm.",
    ascii: both("042"),
    can: [0x64, 0x65],
    value: record({ aspirate: s16(), dispense: s16() }),
    initial: { aspirate: -150, dispense: 150 },
  }),
  "get-pressure": read({
    summary: "The pressure, in a unit that is not documented.",
    ascii: "X043",
    can: 0x66,
    result: s16(),
  }),
  "clog-output-inverted": setting({
    summary: "Inverts the clog output line.",
    ascii: both("044"),
    can: [0x67, 0x68],
    value: onOff,
  }),
  "get-limit-switch": read({
    summary: "True when the needle has hit something.",
    ascii: "X060",
    can: 0x70,
    result: flag({ bytes: 1 }),
  }),
  "limit-output-inverted": setting({
    summary: "Inverts the collision output line.",
    ascii: both("061"),
    can: [0x71, 0x72],
    value: onOff,
  }),
  "level-detection": setting({
    summary: "Whether the board watches for the liquid's surface.",
    ascii: both("050"),
    can: [0x80, 0x81],
    value: onOff,
  }),
  "level-sensitivity": setting({
    summary: "The level sensor's sensitivity.",
    ascii: both("053"),
    can: [0x82, 0x83],
    value: u16(),
    initial: 14,
  }),
  "level-adapt-time": setting({
    summary: "The level sensor's adaptation time, in a unit that is not documented.",
    ascii: both("054"),
    can: [0x84, 0x85],
    value: u16(),
    initial: 40,
  }),
  "get-capacitance": read({
    summary: "The needle's capacitance, as a relative value.",
    ascii: "X052",
    can: 0x86,
    result: u16({ asciiDigits: 8 }),
  }),
  "reset-level": write({
    summary: "Sets the level to `idle`, so that the next crossing shows.",
    ascii: { code: "x051", data: "00" },
    can: { fn: 0x87, data: "00" },
  }),
  "get-level": read({
    summary: "The last crossing of the surface.",
    ascii: "X051",
    can: 0x88,
    result: choice({ bytes: 1 }, { 0: "idle", 1: "entered", 2: "left" }),
  }),
  "set-level-streaming": write({ summary: "Makes the board send its capacitance unasked.", can: 0x89, value: onOff }),
  "set-level-output": write({
    summary: "Inverts the level output line. On CAN, `report` makes the board send each crossing unasked.",
    ascii: "x055",
    can: 0x8a,
    value: record<{ inverted: boolean; report?: boolean }>({ inverted: onOff, report: canOnly("report", onOff) }),
  }),
  "get-level-output-inverted": read({
    summary: "Whether the level output line is inverted.",
    ascii: "X055",
    can: 0x8b,
    result: onOff,
  }),
  heater: setting({
    summary: "Whether the heater is on.",
    ascii: both("030"),
    can: [0x90, 0x91],
    value: onOff,
    backup: false,
  }),
  "clear-heater-fault": write({
    summary: "Clears the heater's alarm.",
    ascii: { code: "x031", data: "0" },
    can: { fn: 0x92, data: "01" },
  }),
  "get-heater-status": read({ summary: "What the heater is doing.", ascii: "X031", can: 0x93, result: heaterStatus }),
  target: setting({
    summary: "The target temperature.",
    ascii: both("032"),
    can: [0x94, 0x95],
    value: u16({ unit: "°C", per: 10 }),
    initial: 37,
    backup: false,
  }),
  "get-temperature": read({
    summary: "The measured temperature.",
    ascii: "X033",
    can: 0x96,
    result: s16({ unit: "°C", per: 10 }),
  }),
  window: setting({
    summary: "How near the target counts as `at-target`.",
    ascii: both("034"),
    can: [0x97, 0x98],
    value: u16({ unit: "°C", per: 10, difference: true }),
    initial: 1,
  }),
  "approach-pid": setting({
    summary: "The gains on the way to the target.",
    ascii: both("035"),
    can: [0x99, 0x9a],
    value: pid,
    initial: { p: 5000, i: 4460, d: 1000 },
  }),
  "steady-pid": setting({
    summary: "The gains at the target.",
    ascii: both("036"),
    can: [0x9b, 0x9c],
    value: pid,
    initial: { p: 400, i: 200, d: 590 },
  }),
  identify: read({ summary: "The address, and on CAN the device type.", ascii: "$", can: 0x00, result: identity }),
  "get-version": read({ summary: "The firmware's version.", ascii: "A", can: 0x01, result: text }),
  save,
  restart: write({ summary: "Restarts the board.", ascii: "Q", can: 0x11, repeatable: false }),
  "set-address": setAddress(["i", "T"]),
});

export type ProbeCommands = typeof commands;

export const PROBE_MODEL = {
  name: "SKtemp",
  kind: "probe",
  commands,
  ping: commands["get-pressure"],
  serialWire: "ascii",
  canType: 18,
  maxTemp: 60,
  state: {
    temperature: resultSchema(commands["get-temperature"]),
    target: resultSchema(commands["get-target"]),
    heater: resultSchema(commands["get-heater"]),
    level: resultSchema(commands["get-level"]),
    pressure: resultSchema(commands["get-pressure"]),
    clog: resultSchema(commands["get-clog-status"]),
  },
} satisfies Model;
