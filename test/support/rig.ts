import assert from "node:assert/strict";
import { Bus } from "../../lib/bus/bus";
import { canMedium } from "../../lib/bus/can-medium";
import { characterMs, SerialMedium } from "../../lib/bus/serial-medium";
import { createDevice } from "../../lib/devices/create-device";
import { Job } from "../../lib/devices/base/job";
import { MODELS } from "../../lib/devices/registry";
import { LinkFault } from "../../lib/links/link";
import { formatCanFrame } from "../../lib/protocol/can";
import { formatBytes } from "../../lib/protocol/frame";
import { CanResponder } from "../../lib/sim/can-responder";
import { SerialResponder } from "../../lib/sim/serial-responder";
import { Simulator } from "../../lib/sim/simulator";
import { VirtualClock } from "./virtual-clock";

const modelNamed = (name) => MODELS.find((model) => model.name === name);

/** Frames are written as the manuals print them. */
function toText(data) {
  if (!Buffer.isBuffer(data)) return formatCanFrame(data);
  return data[0] === 0x3e && data.at(-1) === 0x0a ? data.toString("latin1").trimEnd() : formatBytes(data);
}

export function fromText(text) {
  if (text.startsWith(">")) return Buffer.from(`${text}\r\n`, "latin1");
  const [id, data] = text.split("#");
  return data === undefined
    ? Buffer.from(text.replaceAll(" ", ""), "hex")
    : { id: parseInt(id, 16), data: Buffer.from(data, "hex") };
}

/** The real bus and devices on a virtual clock, with the simulator behind a wire that a test can tamper with. */
export class Rig {
  clock = new VirtualClock();
  simulator = new Simulator(this.clock);
  /** Every frame sent, with its time and the command that it belongs to. */
  log = [];
  echoes = false;
  plugged = true;
  opens = 0;
  latencyMs = 2;
  bus;
  private rules = [];
  private events;
  readonly characterMs;

  constructor(
    readonly kind: "serial" | "can" = "serial",
    { timeoutMs = 200, retries = 2, echo = "auto", baudRate = 115200, failsSilently = false } = {},
  ) {
    const line = { baudRate, parity: "none", stopBits: 1 } as const;
    this.characterMs = characterMs(line);
    const connector = {
      name: "the rig",
      failsSilently,
      identity: () => undefined,
      open: (events) => this.open(events),
    };
    const medium = kind === "can" ? canMedium(1e6) : new SerialMedium(line, echo);
    this.bus = new Bus(connector, medium, { name: "bus", timeoutMs, retries, clock: this.clock });
    this.bus.traced.add(({ direction, raw, command, device }) => {
      if (direction === "tx") this.log.push({ at: this.clock.now(), raw, command, device });
    });
  }

  /** The device, with its simulated `unit` and, for a pump, the unit's `moves`. */
  add(model, address = 1, options = {}) {
    const unit = this.simulator.plug(modelNamed(model), address);
    const moves = [];
    unit.moved?.add((move) => moves.push(move));
    const device = createDevice(modelNamed(model), { name: `${model}@${address}`, address, bus: this.bus, ...options });
    // Most tests count frames and time, so a heater skips its identification unless `identifies` is set.
    if (!options.identifies)
      device.endpoint.requireIdentity({ guards: () => false, findMismatch: async () => undefined });
    return Object.assign(device, { unit, moves });
  }

  async homedPump(address = 1) {
    const pump = this.add("ESM1000UL", address);
    await this.do(pump, "home");
    pump.moves.length = 0;
    this.log.length = 0;
    return pump;
  }

  /** Starts a command as `lh-command` would. The promise has the `job`. */
  start(device, name, input?, job = new Job()) {
    return this.tracked(device, job, async () => {
      const command = device.command(name);
      return device.execute(command, device.valueFor(command, input), job);
    });
  }

  tracked(device, job, work) {
    device.track(job);
    const promise = work().finally(() => device.untrack(job));
    promise.catch(() => undefined);
    return Object.assign(promise, { job });
  }

  do(device, name, input?, job?) {
    return this.clock.run(this.start(device, name, input, job));
  }

  fails(code, work, message?) {
    return assert.rejects(this.clock.run(work), { code, ...(message && { message }) });
  }

  /** "ok", or the error code, of each. */
  async outcomes(works) {
    const settled = await this.clock.run(Promise.allSettled(works));
    return settled.map((each) => (each.status === "fulfilled" ? "ok" : each.reason.code));
  }

  sent(command?) {
    return this.log.filter((entry) => command === undefined || entry.command === command).map(({ raw }) => raw);
  }

  /**
   * Takes over the next `times` frames of a command. `handle` gets `answer`, which lets the devices hear the
   * frame and gives their replies, and delivers what it likes.
   */
  tamper(command, handle, times = 1) {
    this.rules.push({ command, handle, times });
  }

  loseRequest(command, times = 1) {
    this.tamper(command, () => undefined, times);
  }

  loseReply(command, times = 1) {
    this.tamper(command, (answer) => answer(), times);
  }

  delayReply(command, ms) {
    this.tamper(command, (answer) => this.deliver(answer(), ms));
  }

  /** Answers in the device's place. */
  script(command, replies, times = 1) {
    this.tamper(command, () => this.deliver(replies), times);
  }

  deliver(frames, ms = this.latencyMs) {
    this.clock.after(ms, () =>
      frames.forEach((each) => this.events?.data(typeof each === "string" ? fromText(each) : each)),
    );
  }

  unplug() {
    this.plugged = false;
    this.events.lost(new LinkFault("unplugged: replug", "the rig is unplugged."));
  }

  private async open(events) {
    this.opens++;
    if (!this.plugged) throw new LinkFault("no port: check path", "the rig is missing.");
    this.events = events;
    const responder =
      this.kind === "can"
        ? new CanResponder(this.simulator, (frame) => this.deliver([frame]))
        : new SerialResponder(this.simulator);
    return {
      // After the trace has named the frame's command.
      send: (data) => queueMicrotask(() => this.carry(data, () => responder.receive(data))),
      close: async () => {
        responder.close?.();
        this.events = undefined;
      },
    };
  }

  private carry(data, answer) {
    const { command } = this.log.findLast(({ raw }) => raw === toText(data));
    if (this.echoes) this.deliver([data], this.latencyMs / 2);
    const rule = this.rules.find((each) => each.command === command && each.times > 0);
    if (!rule) return this.deliver(answer());
    rule.times--;
    rule.handle(answer, data);
  }
}

export const WIRES = { "RS-485": "serial", CAN: "can" } as const;
