import type { Details } from "../../../lib/details";
import type { Pump } from "../../../lib/devices/pump/pump";
import { LhError } from "../../../lib/errors";
import type { Equipment } from "../../../lib/operations/transfers/executor";
import type { Setup } from "../register";
import type { DeviceRequest } from "./device-action";
import type { Message } from "./message";
import { setReservation } from "./reservations";
import { texts } from "./texts";

/**
 * What must not travel with a copy: an old error would fail the step, an action would be obeyed by check curve or by
 * the worklist itself, and the expiry is for work that has not begun.
 */
const NOT_COPIED = ["error", "action", "lhExpires"];

/** A copy of the message that tells of its work under way. */
export function copyOf(
  { RED }: Setup,
  { msg, job }: DeviceRequest<Pump>,
  payload: unknown,
  details: Details = {},
): Message {
  const { device, simulated, runId, delivered } = job.details;
  const known = Object.entries({ device, simulated, runId, delivered }).filter(([, value]) => value !== undefined);
  const lh = { ...Object.fromEntries(known), ...details, time: new Date().toISOString() };
  const copy: Message = { ...msg, payload, lh };
  for (const name of NOT_COPIED) Reflect.deleteProperty(copy, name);
  return RED.util.cloneMessage(copy);
}

/** Sends each hand-off as a copy of the message, with its step and the reservation. */
export function handOffsOf(
  setup: Setup,
  request: DeviceRequest<Pump>,
  timeoutS: number,
  send: (copy: Message) => void,
): Equipment["handOff"] {
  return {
    timeoutS,
    waiting: setup.state.handOffs,
    send({ payload, step, reservation, details }) {
      setup.state.handOffs.noteSender(step, setup.node.id);
      const copy = copyOf(setup, request, payload, details);
      copy.lhStep = step;
      setReservation(copy, request.deviceNode.id, reservation);
      send(copy);
    },
  };
}

/** Gives the check for two slips in wiring, which a node makes before it moves liquid. */
export function wiringCheck({ node, state }: Setup, handsOff: boolean): (msg: Message) => void {
  let mustWarn = !handsOff && ((node as { wires?: string[][] }).wires?.[1]?.length ?? 0) > 0;
  return (msg) => {
    if (state.handOffs.senderOf(msg.lhStep) === node.id) throw new LhError("CONFIG", texts.ownHandOff());
    if (mustWarn) node.warn(texts.handOffIsOff().in(state.language));
    mustWarn = false;
  };
}
