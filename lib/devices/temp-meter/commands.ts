import { flag, s16, type Field } from "../../protocol/fields";
import { resultSchema, table, write } from "../../commands/command";
import type { Model } from "../base/model";
import { readOnly, readWrite, writeForm } from "../../commands/modbus-rows";

const raw = s16();
const onOff = flag({ bytes: 2 });

/** As with no decimals, in Celsius. The meter's own format is read each time and takes this one's place. */
const temperature: Field<number> = { ...raw, schema: { type: "number", unit: "°C", min: -273, max: 2000 } };

const commands = table({
  "get-temperature": readOnly(0, "PV: the measured temperature.", temperature),
  target: readWrite(1, "SV: the target temperature.", temperature, { initial: 37, backup: false }),
  alarm1: readWrite(2, "AL1: the first alarm's limit, raw.", raw, { initial: 100 }),
  alarm2: readWrite(3, "AL2: the second alarm's limit, raw.", raw),
  offset: readWrite(4, "PS: the correction of the measurement, raw.", raw),
  "manual-mode": readWrite(5, "A_M: automatic or manual, raw.", raw, { backup: false }),
  "control-mode": readWrite(6, "OT: cooling, heating or on/off control, raw.", raw),
  p: readWrite(7, "P: the proportional term, raw.", raw, { initial: 30 }),
  i: readWrite(8, "I: the integral term, raw.", raw, { initial: 120 }),
  d: readWrite(9, "D: the derivative term, raw.", raw, { initial: 30 }),
  hysteresis: readWrite(10, "HY: the hysteresis, raw.", raw, { initial: 1 }),
  "cycle-time": readWrite(11, "CT: the output's cycle, raw.", raw, { initial: 2 }),
  "output-mode": readWrite(12, "COP: the kind of output, raw.", raw),
  "alarm1-hysteresis": readWrite(13, "HY1: the first alarm's hysteresis, raw.", raw),
  "alarm1-mode": readWrite(14, "AD1: the first alarm's mode, raw.", raw),
  "alarm2-hysteresis": readWrite(15, "HY2: the second alarm's hysteresis, raw.", raw),
  "alarm2-mode": readWrite(16, "AD2: the second alarm's mode, raw.", raw),
  "output-low": readWrite(17, "OLL: presumably the lowest output, raw.", raw),
  "output-high": readWrite(18, "OLH: presumably the highest output, raw.", raw, { initial: 100 }),
  "get-input-type": readOnly(19, "INP: the kind of sensor, raw.", raw),
  "get-input-low": readOnly(20, "FL: the low end of the input, raw.", raw),
  "get-input-high": readOnly(21, "FH: the high end of the input, raw.", raw),
  "get-decimals": readOnly(22, "DP: the decimal places of temperatures.", raw),
  "get-filter": readOnly(23, "FT: the filter coefficient, raw.", raw),
  "get-retransmit-mode": readOnly(24, "BOP: what the retransmission output carries, raw.", raw),
  "get-retransmit-low": readOnly(25, "BRL: its low end, raw.", raw),
  "get-retransmit-high": readOnly(26, "BRH: its high end, raw.", raw),
  "get-sensor-fault": readOnly(27, "ERR: true when the sensor is broken.", onOff),
  "get-fahrenheit": readOnly(28, "CF: true when the display is in °F. Messages are always in °C.", onOff),
  "get-startup-alarm": readOnly(29, "ALT: true when alarms work from start-up.", onOff),
  // The manual's table says register 30 and both of its examples 31.
  "set-room-temperature": write({
    summary: "TC: the room temperature, in whole degrees.",
    rtu: writeForm(31),
    value: s16({ unit: "°C", min: -50, max: 100 }),
  }),
  "get-duty": readOnly(31, "DUT: the output's duty.", s16({ unit: "%", per: 10 })),
  paused: readWrite(32, "SUS: true when the output is off.", onOff, { initial: true, backup: false }),
});

export type TempMeterCommands = typeof commands;

export const TEMP_METER_MODEL = {
  name: "temp-meter",
  kind: "temp-meter",
  commands,
  ping: commands["get-decimals"],
  serialWire: "rtu",
  maxTemp: 100,
  state: {
    temperature: resultSchema(commands["get-temperature"]),
    target: resultSchema(commands["get-target"]),
    heater: onOff.schema,
    duty: resultSchema(commands["get-duty"]),
  },
} satisfies Model;
