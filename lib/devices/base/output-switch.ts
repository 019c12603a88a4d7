import type { Command } from "../../commands/command";
import { LhError } from "../../errors";
import type { Endpoint, SendOptions } from "./endpoint";
import { texts } from "./heater-texts";

/** The commands that switch a heater's output, and the value that means on. */
export interface OutputSwitch {
  set: Command<boolean, void>;
  get: Command<void, boolean>;
  on: boolean;
}

export async function readIsOn(endpoint: Endpoint, output: OutputSwitch, options: SendOptions): Promise<boolean> {
  return (await endpoint.ask(output.get, options)) === output.on;
}

/** Switches off ahead of everything else on the bus, and reads that back. Nothing can cancel it. */
export async function writeOff(endpoint: Endpoint, output: OutputSwitch): Promise<void> {
  const options = { priority: "stop", attempts: Math.max(3, endpoint.bus.attempts) } as const;
  await endpoint.send(output.set, !output.on, options);
  if (await readIsOn(endpoint, output, options)) {
    throw new LhError("DEVICE_ERROR", texts.stillOn({ name: endpoint.station.name }));
  }
}
