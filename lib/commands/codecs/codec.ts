import type { Exchange, ReplyPart } from "../../bus/exchange";
import { fits } from "../../protocol/fields";
import type { Wire } from "../../protocol/frame";
import type { Command } from "../command";

export interface CommandCall<Value = unknown, Result = unknown> {
  command: Command<Value, Result>;
  address: number;
  value: Value;
  channel: number;
}

/** The part of an exchange that depends on the wire. */
export type Framing = Omit<Exchange, "command" | "value" | "kind" | "repeatable" | "echoCheck">;

export function requestData({ command, value }: CommandCall, wire: Wire, fixed = ""): string {
  return command.value?.write(value, wire) ?? fixed;
}

/** A read that names what it wants, such as a calibration table, gets that name back. */
export function replyPrefix(call: CommandCall, wire: Wire): string {
  return call.command.kind === "read" ? requestData(call, wire) : "";
}

export function wholeReply({ result }: Command, data: string, wire: Wire, ack = /^$/): ReplyPart | "unreadable" {
  return (result ? fits(result, data, wire) : ack.test(data)) ? { index: 0, data } : "unreadable";
}
