import { ASCII_OVERHEAD } from "../../protocol/ascii";
import type { AsciiForm } from "../command";
import { replyPrefix, requestData, wholeReply, type CommandCall, type Framing } from "./codec";

const PROMISED_ANSWER_MS = 50;

export function asciiFraming(call: CommandCall, form: AsciiForm): Framing {
  const { command, address } = call;
  const replyAddress = form.repliesFromValue ? (call.value as number) : address;
  const replyCodes = form.replyCodes ?? [form.code];
  const prefix = replyPrefix(call, "ascii");
  return {
    frames: [{ wire: "ascii", address, body: form.code + requestData(call, "ascii", form.data) }],
    replyKey: `ascii ${replyAddress} ${form.code}`,
    replyAddress,
    replyParts: 1,
    replyBytes: ASCII_OVERHEAD + form.code.length + (command.result?.digits("ascii") ?? 0),
    usualAnswerMs: PROMISED_ANSWER_MS,
    match(frame) {
      if (frame.wire !== "ascii" || frame.address !== replyAddress) return undefined;
      const code = replyCodes.find((candidate) => frame.body.startsWith(candidate));
      if (code === undefined) return undefined;
      const data = frame.body.slice(code.length);
      return data.startsWith(prefix) ? wholeReply(command, data, "ascii", form.ack) : "unreadable";
    },
    decode: ([data = ""]) => command.result?.read(data, "ascii"),
  };
}
