import { isRecord, type Message } from "./message";

/** `msg.lhReservation` maps the ids of device nodes to tokens, so that one message can hold several pumps. */
export function reservationOf({ lhReservation }: Message, deviceId: string): string | undefined {
  const token = isRecord(lhReservation) ? lhReservation[deviceId] : undefined;
  return typeof token === "string" ? token : undefined;
}

export function setReservation(msg: Message, deviceId: string, token: string | undefined): void {
  const others = Object.entries(isRecord(msg.lhReservation) ? msg.lhReservation : {}).filter(([id]) => id !== deviceId);
  if (token !== undefined) others.push([deviceId, token]);
  if (others.length > 0) msg.lhReservation = Object.fromEntries(others);
  else delete msg.lhReservation;
}
