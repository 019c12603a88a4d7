import type { NodeInitializer } from "node-red";
import type { Device } from "../../../lib/devices/base/device";
import type { Job } from "../../../lib/devices/base/job";
import { Pump, type ReserveOptions } from "../../../lib/devices/pump/pump";
import { LhError } from "../../../lib/errors";
import type { DeviceNode } from "../config/device-directory";
import { deviceReference } from "../config/reference";
import { ALLOW_RETAINED } from "../properties/shared";
import type { TypedSource } from "../properties/table";
import type { Setup } from "../register";
import { action, noteDevice, type Action, type Outcome, type Request } from "./action";
import { chooseChannel } from "./channel";
import { requireDevice, type DeviceType } from "./device-types";
import { applyExpiry } from "./expiry";
import { assertNotRetained, assertRoom, type Effect } from "./guards";
import { noteCommandId, oncePerCommandId } from "./once-per-command-id";
import { otherReservations, reservationOf } from "./reservations";
import { assertPayloadIs } from "./result-mark";
import { TypedInput } from "./typed-input";

/** A message whose device has been found. */
export interface DeviceRequest<D extends Device> extends Request {
  device: D;
  deviceNode: DeviceNode;
  /** The typed input's value, not yet read. */
  input: unknown;
  /** The message's reservations on other pumps. */
  alsoHolds: ReserveOptions["alsoHolds"];
}

/** A value, or a function where it depends on the message. */
type PerRequest<D extends Device, Value> = Value | ((request: DeviceRequest<D>) => Value);

/** What one node does with a device. */
export interface DeviceAction<D extends Device> extends Pick<Action, "command" | "output"> {
  effect: PerRequest<D, Effect>;
  /** The typed input that gives each message its value. */
  input?: TypedSource;
  needsInput?(request: DeviceRequest<D>): boolean;
  /** The unit that the input is taken in. A result of another kind is refused in its place. */
  inputUnit?: PerRequest<D, string | undefined>;
  /** Puts a write under the duplicate guard, which strokes always have. It says whether a failed job got to write. */
  mayHaveWritten?: (job: Job) => boolean;
  /** Keeps the ids of this message's kind of command apart from those of the node's other kinds. */
  idScope?(request: DeviceRequest<D>): string;
  /** Runs after each deploy, and throws if a config node other than the device is unusable. */
  checkConfig?(): unknown;
  run(request: DeviceRequest<D>): Promise<Outcome | void>;
}

/** Makes a node type that acts on one device: it finds the device, evaluates the input and applies the guards. */
export function deviceAction<D extends Device>(
  type: string,
  deviceType: DeviceType<D>,
  define: (setup: Setup) => DeviceAction<D>,
): NodeInitializer {
  return action(type, (setup) => {
    const { properties, state } = setup;
    const chosen = deviceReference(setup);
    const definition = define(setup);
    const typedInput = definition.input && new TypedInput(setup, definition.input);
    const { allowRetained } = properties.read(ALLOW_RETAINED);
    const resolve = <Value>(value: PerRequest<D, Value>, request: DeviceRequest<D>): Value =>
      typeof value === "function" ? (value as (request: DeviceRequest<D>) => Value)(request) : value;

    function guardAndRun(request: DeviceRequest<D>, messagesAhead: number): Promise<Outcome | void> {
      const { device, msg, job } = request;
      const effect = resolve(definition.effect, request);
      if (!allowRetained) assertNotRetained(msg, effect);
      if (effect !== "shutoff") device.assertAddressIsOwn();
      assertRoom(messagesAhead, effect === "shutoff" || (device instanceof Pump && device.isReservedBy(job)));
      if (typedInput?.isPayload) assertPayloadIs(resolve(definition.inputUnit, request), msg);
      job.signal.throwIfAborted();
      if (effect !== "read") noteCommandId(msg, job);
      if (effect === "read" || effect === "shutoff") return definition.run(request);

      const runUnlessExpired = async (): Promise<Outcome | void> => {
        applyExpiry(msg, job);
        try {
          return await definition.run(request);
        } catch (error) {
          // An error that has no code promises nothing.
          if (effect === "stroke" && !(error instanceof LhError)) job.details.mayHaveMoved = true;
          throw error;
        }
      };
      if (effect !== "stroke" && !definition.mayHaveWritten) return runUnlessExpired();
      const rules = { scope: definition.idScope?.(request), mayHaveWritten: definition.mayHaveWritten };
      return oncePerCommandId(setup, request, runUnlessExpired, rules);
    }

    return {
      command: definition.command,
      output: definition.output,
      ownLimit: true,
      checkConfig() {
        definition.checkConfig?.();
        return chosen && requireDevice(deviceType, chosen.get());
      },
      async run({ msg, job, status, sendCopy }) {
        const deviceNode = chosen?.get() ?? state.devices.named(msg.device);
        noteDevice(job.details, deviceNode);
        const device = requireDevice(deviceType, deviceNode);
        const alsoHolds = otherReservations(state, msg, deviceNode.id);
        const request: DeviceRequest<D> = {
          msg,
          job,
          status,
          sendCopy,
          device,
          deviceNode,
          alsoHolds,
          input: undefined,
        };
        job.reservation = reservationOf(msg, deviceNode.id);
        chooseChannel(device, properties, msg, job);
        status.follow(device);
        const messagesAhead = device.load;
        // Tracked from here on, so that a stop also reaches a message whose input is still being evaluated.
        device.track(job);
        try {
          if (!typedInput || definition.needsInput?.(request) === false)
            return await guardAndRun(request, messagesAhead);
          return await typedInput.evaluate(msg, (input) => guardAndRun({ ...request, input }, messagesAhead));
        } finally {
          device.untrack(job);
        }
      },
    };
  });
}
