import type { Command } from "../commands/command";
import type { Device } from "../devices/base/device";
import type { Job } from "../devices/base/job";
import { MAX_ADDRESS, type Model } from "../devices/base/model";
import { rivalAt } from "../devices/base/neighbours";
import { MODELS } from "../devices/registry";
import { LhError, textOfError } from "../errors";
import { isBlank, readWhole } from "../input/quantity";
import { render } from "../phrase";
import { answersAt, moveAndVerify, separate, writeAt, type SharingPair } from "./address-moves";
import { texts } from "./address-texts";
import { askAt, type Place } from "./ask-address";
import { identifyAddress } from "./identify-address";

/** The addresses as a user gave them. */
export interface AddressChange {
  /** Where the device answers today. By default, the address in its device node. */
  from?: unknown;
  to: unknown;
  /** The caller puts the new address into the device node, so the job needs no warning. The node's log keeps it. */
  updatesNode?: boolean;
}

export interface ChangedAddress {
  from: number;
  to: number;
  /** Whether `save` was sent and acknowledged. A model that has no such command gives false. */
  saved: boolean;
}

/** How many addresses above the pump's highest are tried as a spare one. */
const SPARE_ADDRESSES = 8;

/** The name of the station that a change holds on its bus as a lock: two at once would take the same spare address. */
const LOCK = "\0change of address";

/**
 * Moves one device to a free address, reads that back and saves it. It also works where a pump and a probe board share
 * their address, as they do from the factory, and then leaves the other one where it was.
 */
export async function changeAddress(device: Device, change: AddressChange, job: Job): Promise<ChangedAddress> {
  const command = device.command("set-address") as Command<number>;
  const to = device.valueFor(command, change.to);
  const range = { min: 1, max: MAX_ADDRESS[device.endpoint.wire] };
  const from = isBlank(change.from) ? device.address : readWhole(change.from, texts.presentAddress(), range);
  if (from === to) throw new LhError("INVALID_INPUT", texts.sameAddress({ address: to }));
  device.assertAddressIsOwn(to);
  const { bus } = device;
  const work = async (): Promise<ChangedAddress> => {
    await move(device, from, to, job);
    if (device.address === from) {
      device.followTo(to);
      const warning = texts.updateNode({ name: device.name, address: to });
      if (!change.updatesNode) job.warn(warning);
      device.warned.emit(render(warning, job.language));
    }
    return { from, to, saved: await save({ bus, address: to }, device.model) };
  };
  // A device node that names another address, or shares its own, has no work that reaches the device.
  const hasQueue = device.address === from && !rivalAt(device.endpoint, from);
  device.closeSignal.throwIfAborted();
  if ([...bus.attached].some(({ name }) => name === LOCK)) throw new LhError("QUEUE_FULL", texts.changeUnderWay());
  // No device has address 0.
  const lock = bus.attach(LOCK, 0, undefined);
  try {
    await bus.opened();
    const event = { command: command.name, value: to, job };
    return await device.wrote.around(event, () => (hasQueue ? device.exclusively(job, work) : work()));
  } finally {
    bus.detach(lock);
  }
}

async function move(device: Device, from: number, to: number, job: Job): Promise<void> {
  const { bus, model } = device;
  const place = { bus, address: from };
  const pair = await inspect(place, model, job);
  if (!(await isFree({ bus, address: to }, model, job))) throw new LhError("CONFIG", texts.occupied({ address: to }));
  const spare = pair ? await spareAddress(device, pair, to, job) : to;
  if (pair) await assertAtRest(place, pair.limited);
  // The last chance to cancel: stopping later would leave a device at the spare address.
  job.signal.throwIfAborted();
  device.beginWriting(job);
  try {
    if (!pair) return await moveAndVerify(bus, model, from, to);
    await separate(place, pair, spare, (text) => job.warn(text));
    const movesLimited = model.kind === pair.limited.kind;
    if (movesLimited) await moveAndVerify(bus, model, from, to);
    if (spare !== to) await moveAndVerify(bus, pair.unlimited, spare, movesLimited ? from : to);
  } catch (error) {
    const text = texts.interrupted({ cause: textOfError(error), addresses: [...new Set([from, to, spare])] });
    throw new LhError(error instanceof LhError ? error.code : "DEVICE_ERROR", text, { cause: error });
  }
}

/** Proves that the device is there, and gives the pair where another one would take its `set-address` too. */
async function inspect(place: Place, model: Model, job: Job): Promise<SharingPair | undefined> {
  const { bus, address } = place;
  const notThere = new LhError("CONFIG", texts.notThere({ model: model.name, address }));
  if (bus.kind === "can") {
    // A CAN id holds the device type, so no other kind takes the command.
    if (await answersAt(place, model)) return undefined;
    throw notThere;
  }
  const occupants = await identifyAddress(place, job.signal, true);
  const kinds = occupants[model.serialWire];
  const cannotSeparate = new LhError("CONFIG", texts.cannotSeparate({ address }));
  if (occupants.unreadable) throw cannotSeparate;
  if (!kinds.includes(model.kind)) throw notThere;
  if (kinds.length === 1) return undefined;
  const models = kinds.map((kind) => (kind === model.kind ? model : MODELS.find((known) => known.kind === kind)));
  const limited = models.find((each) => each?.maxSerialAddress);
  const unlimited = models.find((each) => each && !each.maxSerialAddress);
  if (kinds.length > 2 || !limited || !unlimited) throw cannotSeparate;
  return { limited, unlimited };
}

async function isFree(place: Place, model: Model, job: Job): Promise<boolean> {
  if (place.bus.kind === "can") return !(await answersAt(place, model));
  const { ascii, rtu, unreadable } = await identifyAddress(place, job.signal, true);
  return ascii.length + rtu.length === 0 && !unreadable;
}

/** A free address that only the unlimited device takes. */
async function spareAddress(device: Device, { limited }: SharingPair, to: number, job: Job): Promise<number> {
  const first = (limited.maxSerialAddress ?? 0) + 1;
  if (to >= first) return to;
  const last = first + SPARE_ADDRESSES - 1;
  for (let address = first; address <= last; address++) {
    if (!rivalAt(device.endpoint, address) && (await isFree({ bus: device.bus, address }, device.model, job)))
      return address;
  }
  throw new LhError("CONFIG", texts.noSpareAddress({ from: first, to: last }));
}

/** The pump may belong to another device node, whose queue this work does not hold. */
async function assertAtRest(place: Place, pump: Model): Promise<void> {
  const status = await askAt(place, pump, pump.commands["get-status"] as Command<void>);
  if (status.is === "answer" && status.result !== "moving") return;
  throw new LhError("CONFIG", texts.pumpMoving({ address: place.address }));
}

async function save(place: Place, model: Model): Promise<boolean> {
  if (!model.commands.save) return false;
  if (await writeAt(place, model, "save")) return true;
  throw new LhError("TIMEOUT", texts.notSaved({ address: place.address }));
}
