import type { Bus } from "../bus/bus";
import type { Job } from "../devices/base/job";
import type { Model } from "../devices/base/model";
import { scan, type AddressRange, type Found } from "./scan";

/** A device that does not answer, as it is configured. */
export interface MissingDevice {
  model: Model;
  address: number;
  /** Where else to look. By default 1 to 8 on RS-485, and everywhere on CAN. */
  range?: AddressRange;
  /** What the other device nodes on the bus stand for. None of these is offered as the missing device. */
  configured?: readonly Pick<Found, "address" | "kind">[];
}

export interface Whereabouts {
  /** True where a device of the model's kind answers at its address after all. */
  answers: boolean;
  /** Whatever answers at its address. Where `answers` is false, the model may be wrong. */
  atAddress: Found[];
  /** Devices of its kind at other addresses. Not looked for where `answers` is true. */
  elsewhere: Found[];
}

const USUAL_RANGE = { serial: { from: 1, to: 8 }, can: { from: 1, to: 255 } };

/** Looks for a device at the bus's present baud rate. It only reads, and damaged answers end up in the job's warning. */
export async function findDevice(bus: Bus, missing: MissingDevice, job: Job): Promise<Whereabouts> {
  const { model, address, range = USUAL_RANGE[bus.kind], configured = [] } = missing;
  const look = (from: number, to: number): Promise<Found[]> =>
    from > to ? Promise.resolve([]) : scan(bus, { from, to }, job, { suggestModels: true });

  const atAddress = await look(address, address);
  if (atAddress.some(({ kind }) => kind === model.kind)) return { answers: true, atAddress, elsewhere: [] };
  const below = await look(range.from, Math.min(range.to, address - 1));
  const above = await look(Math.max(range.from, address + 1), range.to);
  const isConfigured = (found: Found): boolean =>
    configured.some((other) => other.address === found.address && other.kind === found.kind);
  const elsewhere = [...below, ...above].filter((found) => found.kind === model.kind && !isConfigured(found));
  return { answers: false, atAddress, elsewhere };
}
