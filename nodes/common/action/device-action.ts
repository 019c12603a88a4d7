import type { NodeInitializer } from "node-red";
import { CHANNELS } from "../../../lib/operations/backup";
import { takesChannel } from "../../../lib/commands/command";
import { Device } from "../../../lib/devices/base/device";
import { Heater } from "../../../lib/devices/base/heater";
import type { Job } from "../../../lib/devices/base/job";
import { Probe } from "../../../lib/devices/probe/probe";
import { Pump } from "../../../lib/devices/pump/pump";
import { LhError } from "../../../lib/errors";
import { isBlank, readWhole } from "../../../lib/input/quantity";
import { action, type Action, type Call, type Outcome } from "./action";
import { assertNotRetained, assertRoom, oncePerCommandId, type Effect } from "./guards";
import type { Message } from "./message";
import type { Properties } from "../properties";
import { assertPayloadIs } from "./provenance";
import { reservationOf } from "./reservations";
import { chosenDevice, roster, type DeviceNode } from "../config/roster";
import { TypedInput } from "./typed-input";

export interface Need<D extends Device> {
  name: string;
  isMetBy(device: Device): device is D;
}

export const PUMP: Need<Pump> = { name: "a pump", isMetBy: (device) => device instanceof Pump };
export const PROBE: Need<Probe> = { name: "a probe board", isMetBy: (device) => device instanceof Probe };
export const HEATER: Need<Heater> = { name: "a heater", isMetBy: (device) => device instanceof Heater };
export const ANY_DEVICE: Need<Device> = {
  name: "a device",
  isMetBy: (device): device is Device => device instanceof Device,
};

export interface DeviceCall<D extends Device> extends Call {
  device: D;
  deviceNode: DeviceNode;
  /** The typed input's value, not yet read. */
  input: unknown;
}

/** What depends on the message is a function of the call. */
type PerCall<D extends Device, Value> = Value | ((call: DeviceCall<D>) => Value);

export interface DeviceAction<D extends Device> extends Pick<Action, "command" | "output"> {
  effect: PerCall<D, Effect>;
  /** The typed input's property, or undefined where this message needs none. */
  input?: string;
  needsInput?(call: DeviceCall<D>): boolean;
  /** The unit that the input is taken in. A result of another kind is refused in its place. */
  inputUnit?: PerCall<D, string | undefined>;
  run(call: DeviceCall<D>): Promise<Outcome | void>;
}

/** An action on one device: finds it, evaluates the input, and applies the guards at the door. */
export function deviceAction<D extends Device>(
  type: string,
  need: Need<D>,
  define: (properties: Properties) => DeviceAction<D>,
): NodeInitializer {
  return action(type, (properties) => {
    const chosen = chosenDevice(properties);
    const definition = define(properties);
    const typedInput = definition.input === undefined ? undefined : new TypedInput(properties, definition.input);
    const allowRetained = properties.flag("allowRetained");
    const chooseChannel = channelChooser(properties);
    const resolve = <Value>(value: PerCall<D, Value>, call: DeviceCall<D>): Value =>
      typeof value === "function" ? (value as (call: DeviceCall<D>) => Value)(call) : value;

    function guardAndRun(call: DeviceCall<D>, messagesAhead: number): Promise<Outcome | void> {
      const { device, deviceNode, msg, job } = call;
      const effect = resolve(definition.effect, call);
      if (!allowRetained) assertNotRetained(msg, effect);
      if (effect !== "shutoff") device.assertAddressIsOwn();
      assertRoom(messagesAhead, effect === "shutoff" || (device instanceof Pump && device.isReservedBy(job)));
      if (typedInput?.isPayload) assertPayloadIs(resolve(definition.inputUnit, call), msg);
      job.signal.throwIfAborted();
      if (effect !== "stroke") return definition.run(call);
      return oncePerCommandId(properties.node.id, deviceNode.id, msg, job, () => definition.run(call));
    }

    return {
      command: definition.command,
      output: definition.output,
      ownLimit: true,
      bus: chosen?.held.value?.device.bus,
      async run({ msg, job, status, sendCopy }) {
        const deviceNode = chosen ?? roster.named(msg.device);
        job.details.device = deviceNode.label;
        const device = requireDevice(need, deviceNode);
        const call: DeviceCall<D> = { msg, job, status, sendCopy, device, deviceNode, input: undefined };
        job.reservation = reservationOf(msg, deviceNode.id);
        chooseChannel(device, msg, job);
        status.follow(device.bus);
        const messagesAhead = device.load;
        // Tracked from here on, so that a stop also reaches a message whose input is still being evaluated.
        device.track(job);
        try {
          if (!typedInput || definition.needsInput?.(call) === false) return await guardAndRun(call, messagesAhead);
          return await typedInput.evaluate(msg, (input) => guardAndRun({ ...call, input }, messagesAhead));
        } finally {
          device.untrack(job);
        }
      },
    };
  });
}

export function requireDevice<D extends Device>(need: Need<D>, deviceNode: DeviceNode): D {
  const { device } = deviceNode.held.get();
  const { name, model } = device;
  if (need.isMetBy(device)) return device;
  throw new LhError(
    "UNSUPPORTED",
    `${name} is of the model ${model.name}, and this needs ${need.name}. Choose another device.`,
  );
}

/** On a device without channels, `msg.channel` is somebody else's property and is left alone. */
export function channelChooser(properties: Properties): (device: Device, msg: Partial<Message>, job: Job) => void {
  const saved = properties.saved.channel;
  const hasChannels = new WeakMap<Device, boolean>();
  return (device, msg, job) => {
    if (!hasChannels.has(device)) hasChannels.set(device, device.available.some(takesChannel));
    const given = isBlank(saved) ? msg.channel : saved;
    if (!hasChannels.get(device) || isBlank(given)) return;
    job.details.channel = job.channel = readWhole(given, "channel", CHANNELS);
  };
}
