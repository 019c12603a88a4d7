import { Job } from "../../lib/devices/base/job";
import { Rig } from "./rig";

export const WAIT = { tolerance: 0.5, holdS: 0, timeoutS: 300 };

/** Each heater that has a switch, on each of its wires. `raw` is its target register's value for 1 °C. */
export const SWITCHED = [
  { kind: "serial", model: "SKtemp", switchName: "set-heater", on: true, raw: 1 },
  { kind: "can", model: "SKtemp", switchName: "set-heater", on: true, raw: 1 },
  { kind: "serial", model: "temp-meter", switchName: "set-paused", on: false, raw: 10 },
];

/** A rig with one heater, limited to 60 °C, that has to be identified as a real one does. */
export function heaterRig(kind, model, options = {}) {
  const rig = new Rig(kind, options);
  const heater = rig.add(model, 1, { maxTemp: 60, identifies: true });
  const heat = (celsius, wait?, job = new Job()) => rig.tracked(heater, job, () => heater.heatTo(celsius, job, wait));
  return { rig, heater, unit: heater.unit, heat };
}

/** Node-RED stands still: the next timer of the wait fires this much late. */
export function stall(rig, ms) {
  const { after } = rig.clock;
  rig.clock.after = function (delay, callback) {
    if (delay !== 100) return after.call(this, delay, callback);
    rig.clock.after = after;
    return after.call(this, delay + ms, callback);
  };
}
