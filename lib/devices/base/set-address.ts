import type { Command } from "../../commands/command";
import { hasCode } from "../../errors";
import { render } from "../../phrase";
import { texts } from "./device-texts";
import type { Endpoint } from "./endpoint";
import type { Job } from "./job";

/** What a change of address needs of a device. */
interface Addressed {
  readonly name: string;
  readonly address: number;
  readonly endpoint: Endpoint;
  readonly warned: { emit(warning: string): void };
  assertAddressIsOwn(address: number): void;
  write(command: Command, value: unknown, job: Job): Promise<unknown>;
  followTo(address: number): void;
}

/** Runs `set-address`, follows the device to its new address, and warns that its node still has the old one. */
export async function setAddress(device: Addressed, command: Command, address: number, job: Job): Promise<void> {
  const { endpoint } = device;
  device.assertAddressIsOwn(address);
  try {
    await device.write(command, address, job);
  } catch (error) {
    if (!hasCode(error, "TIMEOUT", "BAD_REPLY")) throw error;
    // Only the reply may have been lost: the device has moved if it answers there and no longer here.
    if ((await endpoint.answersAt(device.address)) || !(await endpoint.answersAt(address))) throw error;
  }
  device.followTo(address);
  const warning = texts.moved({ name: device.name, address });
  job.warn(warning);
  device.warned.emit(render(warning, job.language));
}
