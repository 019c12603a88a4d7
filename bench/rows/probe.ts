import type { DeviceSpec } from "../devices/device-process";
import type { Plan } from "../driver/loop";
import { deviceId, type FlowNode } from "../flows";
import type { Check } from "../rig";

export const PROBE: DeviceSpec = { name: "probe", model: "SKtemp", address: 2 };
export const READ_PRESSURE: FlowNode = { type: "lh-read-pressure", device: deviceId(PROBE.name) };

/** For a node that needs no input. */
export const TRIGGER: Plan["messages"] = [{ payload: "read" }];

/** The simulated board's noise. */
export const PRESSURES_AT_REST = [-1, 0, 1];
export const isAtRest: Check = (payload) => PRESSURES_AT_REST.map(String).includes(payload);
