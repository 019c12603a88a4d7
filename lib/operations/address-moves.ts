import type { Bus } from "../bus/bus";
import { sleep } from "../clock";
import type { Command } from "../commands/command";
import type { Model } from "../devices/base/model";
import { LhError } from "../errors";
import type { Text } from "../phrase";
import { texts } from "./address-texts";
import { askAt, sendTo, type Place } from "./ask-address";

/** How long a restarted device may take to answer again. No manual states it. */
const LONGEST_BOOT_MS = 5000;
const BOOT_POLL_MS = 200;

/** The two kinds at one address. Both take the same `set-address`, but `limited` only up to its `maxSerialAddress`. */
export interface SharingPair {
  limited: Model;
  unlimited: Model;
}

/** Whether anything answers the model's ping. */
export async function answersAt(place: Place, model: Model): Promise<boolean> {
  return (await askAt(place, model, model.ping)).is !== "silence";
}

/** Sends one of the model's writes, and gives whether it was acknowledged. */
export async function writeAt(place: Place, model: Model, name: string, value?: unknown): Promise<boolean> {
  return (await sendTo(place, model, model.commands[name] as Command, value)).is === "answer";
}

/** Moves a device, and proves that it answers at the new address and not at the old. Its reply proves nothing. */
export async function moveAndVerify(bus: Bus, model: Model, from: number, to: number): Promise<void> {
  for (let tries = 0; tries < bus.attempts; tries++) {
    await writeAt({ bus, address: from }, model, "set-address", to);
    const hasArrived = await answersAt({ bus, address: to }, model);
    const hasLeft = !(await answersAt({ bus, address: from }, model));
    if (hasArrived && hasLeft) return;
    if (hasArrived || hasLeft) break;
  }
  throw new LhError("DEVICE_ERROR", texts.didNotMove({ model: model.name, from, to }));
}

/**
 * Takes the unlimited device away to `spare`, an address that the limited one cannot have. No manual says that a pump
 * ignores such an address. One that follows is restarted, since it then returns to its saved address.
 */
export async function separate(
  place: Place,
  { limited, unlimited }: SharingPair,
  spare: number,
  warn: (text: Text) => void,
): Promise<void> {
  const { bus, address } = place;
  const there = { bus, address: spare };
  await moveAndVerify(bus, unlimited, address, spare);
  for (let tries = 0; tries < bus.attempts && (await answersAt(there, limited)); tries++) {
    if (tries === 0) warn(texts.restarted());
    await writeAt(there, limited, "restart");
    await waitForBoot(place, limited);
  }
  if (!(await answersAt(place, limited))) throw new LhError("DEVICE_ERROR", texts.notSeparated({ address }));
}

async function waitForBoot(place: Place, model: Model): Promise<void> {
  const { clock } = place.bus;
  const until = clock.now() + LONGEST_BOOT_MS;
  while (!(await answersAt(place, model)) && clock.now() < until) await sleep(clock, BOOT_POLL_MS);
}
