import type { Details } from "../../lib/details";
import type { Device } from "../../lib/devices/base/device";
import { Job } from "../../lib/devices/base/job";
import { LhError } from "../../lib/errors";
import { readWord, refusal } from "../../lib/input/quantity";
import { watch } from "../../lib/operations/watch";
import { render } from "../../lib/phrase";
import { kindOf, unitOf } from "../../lib/protocol/schema";
import { noteDevice } from "../common/action/action";
import { chooseChannel } from "../common/action/channel";
import { errorForFlow, reportReadably } from "../common/action/flow-error";
import type { Message } from "../common/action/message";
import { markResult } from "../common/action/result-mark";
import { Status } from "../common/action/status";
import { texts } from "../common/action/texts";
import { Checked } from "../common/checked";
import type { DeviceNode } from "../common/config/device-directory";
import { deviceReference } from "../common/config/reference";
import { afterEachDeploy, onClose, register } from "../common/register";
import { PROPERTIES } from "./properties";

/** What a `start` message asked for. It is kept, so that the watch can start again on a replaced device. */
interface Target {
  [property: string]: unknown;
  device?: unknown;
  channel?: unknown;
}

interface Polling {
  device: Device;
  job: Job;
  details: Details;
}

const withTime = (details: Details): Details => ({ ...details, time: new Date().toISOString() });

export = register("lh-watch", (setup) => {
  const { node, properties, state } = setup;
  const status = new Status(setup);
  const chosen = new Checked(() => deviceReference(setup));
  /** Undefined while the watch is stopped. */
  let target: Target | undefined = chosen.value || chosen.error ? {} : undefined;
  let polling: Polling | undefined;

  const deviceNodeOf = ({ device }: Target): DeviceNode => chosen.get()?.get() ?? state.devices.named(device);

  function sendOnline(payload: boolean, details: Details, cause?: Error): void {
    const lh = withTime({ ...details, ...(cause && { cause: render(cause, state.language) }) });
    node.send([null, { payload, lh }]);
  }

  function reportFault(error: Error, details: Details): void {
    const msg: Partial<Message> = { lh: withTime({ ...details, mayHaveMoved: false }) };
    status.failure(error);
    reportReadably(node, errorForFlow(error, details.device, state), (told) => node.error(told, msg));
  }

  /** Fills in `details` as it goes, so that a failure names the device too. A failure leaves the old polling running. */
  function start(wanted: Target, details: Details): void {
    const deviceNode = deviceNodeOf(wanted);
    noteDevice(details, deviceNode);
    const { device } = deviceNode.current().get();
    const { command: name, interval, emit, deadband } = properties.read(PROPERTIES);
    details.command = name;
    const command = name.startsWith("get-") ? device.command(name) : undefined;
    if (!command || command.value) throw new LhError("CONFIG", texts.cannotWatch({ command: name }));
    const job = new Job();
    job.language = state.language;
    chooseChannel(device, properties, wanted, job);
    Object.assign(details, job.details);
    const [unit, kind] = [unitOf(command.result?.schema), kindOf(command.result?.schema)];

    stop();
    polling = { device, job, details };
    status.follow(device);
    void watch(device, command, { intervalMs: interval, emit, deadband }, job, {
      reading(payload) {
        status.reading(payload, unit);
        node.send([{ payload, lh: withTime({ ...details, unit, result: markResult(name, payload, kind) }) }, null]);
      },
      online(isOnline, cause) {
        if (cause) status.failure(cause);
        sendOnline(isOnline, details, cause);
      },
      fault: (error) => reportFault(error, details),
    });
  }

  function stop(): void {
    polling?.job.cancel(state.lifecycle.interruption());
    polling = undefined;
  }

  // Starting again sends the reading and the online flag afresh.
  node.on("input", (msg: Message, _send, done) => {
    const details: Details = {};
    const { error } = new Checked(() => {
      const word = readWord(msg.payload);
      if (word !== "start" && word !== "stop") throw refusal(msg.payload, "msg.payload", texts.startOrStop());
      const wanted = word === "start" ? { device: msg.device, channel: msg.channel } : undefined;
      if (wanted) start(wanted, details);
      target = wanted;
      if (wanted) return;
      stop();
      status.plain("grey", "stopped");
    });
    if (!error) return done();
    noteDevice(details, chosen.value?.find());
    msg.lh = withTime({ ...details, mayHaveMoved: false });
    reportReadably(node, errorForFlow(error, details.device, state), done);
  });

  // The first start waits for this too, so that a Catch node hears of a bad property.
  afterEachDeploy(setup, () => {
    const wanted = target;
    if (!wanted) return status.plain("grey", "stopped");
    const before = polling;
    if (before && before.device === new Checked(() => deviceNodeOf(wanted).current().get()).value?.device) return;
    stop();
    const details: Details = {};
    const { error } = new Checked(() => start(wanted, details));
    if (!error) return;
    if (before) sendOnline(false, before.details, error);
    reportFault(error, { ...before?.details, ...details });
  });

  onClose(node, () => {
    stop();
    status.close();
  });
});
