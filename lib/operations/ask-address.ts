import type { Bus } from "../bus/bus";
import type { Command } from "../commands/command";
import { Endpoint, type SendOptions } from "../devices/base/endpoint";
import type { Model } from "../devices/base/model";
import { hasCode } from "../errors";

/** What came of a request. `refused` is an exception reply, or a value that the row does not know. */
export type Answer<Result> = { is: "answer"; result: Result } | { is: "silence" | "unreadable" | "refused" };

/** An address on a bus where no configured device need be. */
export interface Place {
  bus: Bus;
  address: number;
}

/** Sends one command to an address, in a model's wire format and with no guard. */
export async function sendTo<Value, Result>(
  { bus, address }: Place,
  model: Model,
  command: Command<Value, Result>,
  value: Value,
  options: SendOptions<Result> = {},
): Promise<Answer<Result>> {
  const endpoint = new Endpoint(bus, model, `address ${address}`, address);
  try {
    return { is: "answer", result: await endpoint.send(command, value, { ...options, evenIfOffline: true }) };
  } catch (error) {
    if (hasCode(error, "TIMEOUT")) return { is: "silence" };
    if (hasCode(error, "BAD_REPLY")) return { is: "unreadable" };
    if (hasCode(error, "DEVICE_ERROR")) return { is: "refused" };
    throw error;
  } finally {
    endpoint.close();
  }
}

/** A read. However few `attempts` it has, a damaged answer is asked for again. */
export async function askAt<Result>(
  place: Place,
  model: Model,
  command: Command<void, Result>,
  options: SendOptions<Result> = {},
): Promise<Answer<Result>> {
  const answer = await sendTo(place, model, command, undefined, options);
  if (answer.is !== "unreadable" || options.attempts === undefined) return answer;
  return sendTo(place, model, command, undefined, { ...options, attempts: undefined });
}
