import { Pump } from "../../../lib/devices/pump/pump";
import type { DeviceNode } from "../config/device-directory";
import type { RuntimeState } from "../config/runtime-state";
import { isRecord, type Message } from "./message";

/** The message's token for one pump. `msg.lhReservation` maps the ids of device nodes to tokens, so it can hold several. */
export function reservationOf({ lhReservation }: Message, deviceId: string): string | undefined {
  const token = isRecord(lhReservation) ? lhReservation[deviceId] : undefined;
  return typeof token === "string" ? token : undefined;
}

export function setReservation(msg: Message, deviceId: string, token: string | undefined): void {
  const others = otherEntries(msg, deviceId);
  if (token !== undefined) others.push([deviceId, token]);
  if (others.length > 0) msg.lhReservation = Object.fromEntries(others);
  else delete msg.lhReservation;
}

/** The other pumps that the message holds, from which a pump finds messages that wait for each other in a circle. */
export function otherReservations(
  state: RuntimeState,
  msg: Message,
  deviceId: string,
): { pump: Pump; token: string }[] {
  return otherEntries(msg, deviceId).flatMap(([id, token]) => {
    const node = state.configNodes.find(id);
    const pump = node?.type === "lh-device" && (node as DeviceNode).current().value?.device;
    return pump instanceof Pump && typeof token === "string" ? [{ pump, token }] : [];
  });
}

function otherEntries({ lhReservation }: Message, deviceId: string): [string, unknown][] {
  return isRecord(lhReservation) ? Object.entries(lhReservation).filter(([id]) => id !== deviceId) : [];
}
