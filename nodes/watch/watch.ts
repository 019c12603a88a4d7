import type { Device } from "../../lib/devices/base/device";
import { deployError, Job } from "../../lib/devices/base/job";
import { watch, type WatchOptions } from "../../lib/operations/watch";
import { LhError } from "../../lib/errors";
import { readWord, refusal } from "../../lib/input/quantity";
import { kindOf, unitOf } from "../../lib/protocol/schema";
import { namingDevice } from "../common/action/action";
import { channelChooser } from "../common/action/device-action";
import type { Message } from "../common/action/message";
import type { Properties } from "../common/properties";
import { resultOf } from "../common/action/provenance";
import { onClose, Prepared, register } from "../common/register";
import { chosenDevice, roster } from "../common/config/roster";
import { Status } from "../common/action/status";

function optionsOf(properties: Properties): WatchOptions {
  return {
    intervalMs: properties.number("interval", { min: 1, max: 86_400_000, unit: "ms" }) ?? 1000,
    emit: properties.option("emit", ["change", "always"]),
    deadband: properties.number("deadband", { min: 0, max: Infinity }) ?? 0,
  };
}

function startWatch(properties: Properties, device: Device, msg: Partial<Message>, status: Status): Job {
  const { node } = properties;
  const name = properties.requiredText("command");
  const command = name.startsWith("get-") ? device.command(name) : undefined;
  if (!command || command.value)
    throw new LhError("CONFIG", `a watch cannot repeat ${name}. Choose a get- command without a value.`);
  const options = optionsOf(properties);
  const job = new Job();
  channelChooser(properties)(device, msg, job);
  const unit = unitOf(command.result?.schema);
  const lh = { device: device.name, command: name, ...job.details };

  status.follow(device.bus);
  void watch(device, command, options, job, {
    reading(payload) {
      status.success(payload, unit);
      node.send([
        { payload, lh: { ...lh, unit, result: resultOf(name, payload, kindOf(command.result?.schema)) } },
        null,
      ]);
    },
    online(payload, cause) {
      if (cause) status.failure(cause);
      node.send([null, { payload, lh: { ...lh, ...(cause && { cause: cause.message }) } }]);
    },
    fault(error) {
      status.failure(error);
      node.error(namingDevice(error, device.name), { lh: { ...lh } });
    },
  });
  return job;
}

export = register("lh-watch", (properties) => {
  const { node } = properties;
  const status = new Status(node);
  const chosen = new Prepared(() => chosenDevice(properties));
  let running: Job | undefined;

  /** Starting again sends the reading and the online flag afresh. */
  function control(word: string | undefined, msg: Partial<Message>): void {
    if (word !== "start" && word !== "stop") throw refusal(msg.payload, "msg.payload", "send start or stop");
    const device = word === "start" ? (chosen.get() ?? roster.named(msg.device)).held.get().device : undefined;
    const started = device && startWatch(properties, device, msg, status);
    clearImmediate(starting);
    running?.cancel(deployError());
    running = started;
    if (!started) status.plain("grey", "stopped");
  }

  node.on("input", (msg, _send, done) => {
    done(new Prepared(() => control(readWord(msg.payload), msg)).error);
  });
  onClose(node, () => {
    clearImmediate(starting);
    running?.cancel(deployError());
    status.close();
  });
  // Once the whole flow is running, so that a Catch node hears of a bad property.
  const starting = setImmediate(() => {
    const { error } = new Prepared(() => control(chosen.get() ? "start" : "stop", {}));
    if (!error) return;
    status.failure(error);
    node.error(error, {});
  });
});
