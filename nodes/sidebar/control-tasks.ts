import { randomUUID } from "node:crypto";
import { dose } from "../../lib/devices/pump/dosing";
import type { Direction } from "../../lib/devices/pump/fields";
import type { Pump } from "../../lib/devices/pump/pump";
import { LhError } from "../../lib/errors";
import { isBlank } from "../../lib/input/quantity";
import { runOnce } from "../../lib/operations/journalling/once";
import { HEATER, PROBE, PUMP, requireDevice } from "../common/action/device-types";
import { deployedDeviceNode } from "../common/admin/read-device";
import { dosingOf } from "../common/config/device-directory";
import type { Actions } from "./api";
import { onDevice, type DeviceContext, type Task, type TaskTable } from "./task-context";
import { texts } from "./texts";

/** The id is in the journal, so a request that is sent again after a restart does not dose again either. */
function strokeOnce<Result>(work: (context: DeviceContext<Pump>) => Promise<Result>): Task<Result> {
  return onDevice(PUMP, (context) => {
    const { state, node, id, job } = context;
    const command = {
      key: JSON.stringify(["sidebar", node.id, node.isSimulated, id]),
      messageId: randomUUID(),
      payloadOf: (result: Result) => result,
    };
    return runOnce(state.storage.commandIds, dosingOf(node).log, command, job, () => work(context));
  });
}

function doseTask(direction: Direction): Task<number> {
  return strokeOnce(({ RED, device, request, job }) => {
    const probe = isBlank(request.probe) ? undefined : requireDevice(PROBE, deployedDeviceNode(RED, request.probe));
    return dose(device, direction, request.value, job, { probe });
  });
}

/** A question that was left open must not free the reservation of a later flow. */
function free({ device, request: { since } }: DeviceContext<Pump>): Promise<boolean> {
  if (since !== undefined && device.reservation && device.reservation.since !== since)
    throw new LhError("INVALID_INPUT", texts.otherReservation());
  return Promise.resolve(device.freeReservation());
}

export const CONTROL_TASKS: TaskTable<Pick<Actions, "home" | "aspirate" | "dispense" | "heat" | "off" | "free">> = {
  home: strokeOnce(async ({ device, job }) => void (await device.stroke({ name: "home" }, job))),
  aspirate: doseTask("aspirate"),
  dispense: doseTask("dispense"),
  heat: onDevice(HEATER, ({ device, request, job }) =>
    device.heatTo(device.valueFor(device.commands["set-target"], request.value, "temperature"), job),
  ),
  off: onDevice(HEATER, async ({ device, job }) => void (await device.turnOff(job)), { makesSafe: true }),
  free: onDevice(PUMP, free, { makesSafe: true }),
};
