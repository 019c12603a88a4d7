import type { Bus } from "../bus/bus";
import { sleep } from "../clock";
import type { Job } from "../devices/base/job";
import { DEFINITIONS, MODELS } from "../devices/registry";
import { DISCOVERY_REQUEST, readDiscoveryReply } from "../protocol/can";
import { texts } from "./address-texts";
import { identifyAddress, inquiryAt, OTHER } from "./identify-address";

export interface Found {
  address: number;
  /** A model's `kind`, or `other`. */
  kind: string;
  /** Only with `suggestModels`, and only for a kind with several models. It is a guess for the user to confirm. */
  model?: string;
}

export interface AddressRange {
  from: number;
  to: number;
}

export interface ScanOptions {
  suggestModels?: boolean;
}

/** Finds the devices on a bus. It only reads. */
export async function scan(bus: Bus, range: AddressRange, job: Job, options: ScanOptions = {}): Promise<Found[]> {
  await bus.opened();
  const found = (await (bus.kind === "can" ? discover(bus, job) : askEachAddress(bus, range, job)))
    .filter(({ address }) => address >= range.from && address <= range.to)
    .sort((a, b) => a.address - b.address || b.kind.localeCompare(a.kind));
  if (options.suggestModels) for (const device of found) await addSuggestedModel(bus, device, job);
  return found;
}

async function discover(bus: Bus, job: Job): Promise<Found[]> {
  const found = new Map<string, Found>();
  const unsubscribe = bus.unasked.add((frame) => {
    const reply = frame.wire === "can" ? readDiscoveryReply(frame) : undefined;
    const kind = MODELS.find((model) => model.canType === reply?.type)?.kind ?? OTHER;
    if (reply) found.set(`${reply.address} ${reply.type}`, { address: reply.address, kind });
  });
  try {
    // All devices answer on one id, so answers can collide. Asking twice makes a miss unlikely.
    for (let round = 0; round < Math.min(2, bus.attempts); round++) {
      bus.broadcast({ wire: "can", ...DISCOVERY_REQUEST }, "identify");
      await sleep(bus.clock, bus.timeoutMs, job.signal);
    }
    await bus.opened();
    return [...found.values()];
  } finally {
    unsubscribe();
  }
}

/** Goes address by address, since a broadcast would make all answer at once. */
async function askEachAddress(bus: Bus, { from, to }: AddressRange, job: Job): Promise<Found[]> {
  const found: Found[] = [];
  for (let address = from; address <= to; address++) {
    job.report({ is: "steps", done: address - from, of: to - from + 1 });
    const { ascii, rtu, unreadable } = await identifyAddress({ bus, address }, job.signal);
    if (unreadable) job.warn(texts.unreadableAt({ address }));
    for (const kind of new Set([...ascii, ...rtu])) found.push({ address, kind });
  }
  return found;
}

async function addSuggestedModel(bus: Bus, found: Found, job: Job): Promise<void> {
  const definition = DEFINITIONS.find(({ models }) => models[0].kind === found.kind);
  const model = await definition?.suggestModel?.(inquiryAt({ bus, address: found.address }, definition, job.signal));
  if (model) found.model = model.name;
}
