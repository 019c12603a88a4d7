import { isDeepStrictEqual } from "node:util";
import type { Job } from "../../lib/devices/base/job";
import { TABLE_COUNT, type Calibration, type CalibrationSlot } from "../../lib/devices/pump/fields";
import type { Pump } from "../../lib/devices/pump/pump";
import { LhError } from "../../lib/errors";
import { toDecimals } from "../../lib/liquid/statistics";
import * as gravimetry from "../../lib/liquid/weighing/gravimetry";
import { readWeighings } from "../../lib/liquid/weighing/weighings";
import { deviceAction } from "../common/action/device-action";
import { PUMP } from "../common/action/device-types";

const NEXT = "Send the commands save and restart, then home the pump: the table takes effect only after both.";

async function storedPoints(pump: Pump, slot: CalibrationSlot, job: Job): Promise<gravimetry.TablePoint[]> {
  return (await pump.execute(pump.commands["get-calibration"], slot, job)).points;
}

async function writeAndReadBack(pump: Pump, { points, ...slot }: Calibration, job: Job): Promise<void> {
  job.details.points = points;
  try {
    await pump.write(pump.commands["set-calibration"], { ...slot, points }, job);
    if (isDeepStrictEqual(await storedPoints(pump, slot, job), points)) return;
    throw new LhError("DEVICE_ERROR", "the table that was read back is not the one written.");
  } catch (error) {
    if (!(error instanceof LhError)) throw error;
    const advice = "The table may have changed, so write msg.lh.points with set-calibration, not the weighings again.";
    throw new LhError(error.code, `${error.message} ${advice}`);
  }
}

export = deviceAction("lh-calibrate", PUMP, ({ properties }) => {
  const slot: CalibrationSlot = {
    table: properties.whole("table", { min: 0, max: TABLE_COUNT - 1 }) ?? 0,
    direction: properties.option("direction", ["dispense", "aspirate"]),
  };
  const z = gravimetry.zFactor(
    properties.number("temperature", gravimetry.WATER_TEMPERATURE) ?? 20,
    properties.number("pressure", gravimetry.AIR_PRESSURE) ?? 1013,
  );
  const [write, fresh] = [properties.flag("write"), properties.flag("fresh")];

  async function calibrate(pump: Pump, rows: gravimetry.Row[], job: Job): Promise<object> {
    const stored = fresh && !write ? [] : await storedPoints(pump, slot, job);
    const points = gravimetry.correctedTable(fresh ? [] : stored, rows);
    const objection = gravimetry.objection(rows, points);
    if (!write) {
      if (objection) job.warn(objection.message);
      return { rows, points, written: false };
    }
    if (objection) throw objection;
    job.details.previous = stored;
    await writeAndReadBack(pump, { ...slot, points }, job);
    const dropped = gravimetry.pointsNotWeighed(fresh ? stored : [], rows);
    if (dropped.length > 0)
      job.warn(`the stored points at ${dropped.map(({ volume }) => volume).join(", ")} µL are gone.`);
    return { rows, points, written: true, next: NEXT, ...(dropped.length > 0 && { dropped }) };
  }

  return {
    command: "calibrate",
    effect: write ? "write" : "read",
    mayHaveWritten: ({ details }) => details.points !== undefined,
    async run({ device: pump, msg, job }) {
      Object.assign(job.details, slot, { z: toDecimals(5, z) });
      const { capacity } = pump.model;
      const rows = gravimetry.summarise(readWeighings(msg.payload, capacity), z, capacity);
      if (!write) return { payload: await calibrate(pump, rows, job) };
      // What the weighings alone rule out is refused before a byte is sent.
      const objection = gravimetry.objection(rows);
      if (objection) throw objection;
      return { payload: await pump.exclusively(job, () => calibrate(pump, rows, job)), status: "save, restart" };
    },
  };
});
