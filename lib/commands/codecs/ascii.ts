import { ASCII_OVERHEAD } from "../../protocol/ascii";
import type { AsciiForm } from "../command";
import { replyPrefix, requestData, wholeReply, type CommandRequest, type Framing } from "./codec";

const PROMISED_ANSWER_MS = 50;

/** Builds an ASCII request, and the means to know and read its reply. */
export function asciiFraming(request: CommandRequest, form: AsciiForm): Framing {
  const { command, address } = request;
  const replyAddress = form.repliesFromValue ? (request.value as number) : address;
  const replyCodes = form.replyCodes ?? [form.code];
  const prefix = replyPrefix(request, "ascii");
  return {
    frames: [{ wire: "ascii", address, body: form.code + requestData(request, "ascii", form.data) }],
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
