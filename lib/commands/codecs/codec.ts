import type { Exchange, ReplyPart } from "../../bus/exchange";
import { fits } from "../../protocol/fields";
import type { Wire } from "../../protocol/frame";
import type { Command } from "../command";

/** A command with its checked value, and where it goes. */
export interface CommandRequest<Value = unknown, Result = unknown> {
  command: Command<Value, Result>;
  address: number;
  value: Value;
  channel: number;
}

/** The part of an exchange that depends on the wire. */
export type Framing = Omit<Exchange, "command" | "value" | "kind" | "repeatable" | "echoCheck">;

/** A request's value in hex, or the row's fixed data where it takes none. */
export function requestData({ command, value }: CommandRequest, wire: Wire, fixed = ""): string {
  return command.value?.write(value, wire) ?? fixed;
}

/** What a reply's data must begin with: a read that names what it wants, such as a table, gets that name back. */
export function replyPrefix(request: CommandRequest, wire: Wire): string {
  return request.command.kind === "read" ? requestData(request, wire) : "";
}

/** Checks the data of a reply in one frame against the row's result, or a write's acknowledgement. */
export function wholeReply({ result }: Command, data: string, wire: Wire, ack = /^$/): ReplyPart | "unreadable" {
  return (result ? fits(result, data, wire) : ack.test(data)) ? { index: 0, data } : "unreadable";
}
