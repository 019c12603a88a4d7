import { LhError } from "../../errors";
import type { Text } from "../../phrase";
import { toHex } from "../../protocol/hex";
import { EXCEPTION_FLAG, RTU_OVERHEAD, type DialectShape } from "../../protocol/rtu";
import type { Command, RtuForm } from "../command";
import { texts } from "../texts";
import { requestData, wholeReply, type CommandRequest, type Framing } from "./codec";

const EXCEPTIONS: Record<string, Text> = {
  "01": texts.unknownFunction(),
  "02": texts.unknownRegister(),
  "03": texts.valueOutOfRange(),
  "04": texts.deviceFailure(),
  "06": texts.busy(),
};
/** How soon a sound device answers. Neither RTU manual states it. */
const ASSUMED_ANSWER_MS = 75;
/** Sets an exception's code apart from a result, which is hex. */
const EXCEPTION_MARK = "!";

/** A request up to its value, with the channel filled in. */
export function rtuRequestHead(form: RtuForm, channel: number): string {
  return form.request.replace("cc", toHex(channel, 2));
}

/** The shapes of these commands' requests, by which a simulated device finds them among other bytes. */
export function requestShapesOf(commands: readonly Command[]): DialectShape[] {
  return commands.flatMap(({ rtu, value }) => {
    if (!rtu) return [];
    const digits = rtu.request.length + (value?.digits("rtu") ?? 0);
    return { head: rtu.request, length: RTU_OVERHEAD + digits / 2 };
  });
}

/** Builds an RTU request, and the means to know and read its reply. */
export function rtuFraming(request: CommandRequest, form: RtuForm): Framing {
  const { command, address, channel } = request;
  const body = rtuRequestHead(form, channel) + requestData(request, "rtu");
  const fn = body.slice(0, 2);
  const exceptionFn = toHex(parseInt(fn, 16) | EXCEPTION_FLAG, 2);
  const head = form.reply === "copy" ? body : form.reply;
  const resultEnd = head.length + (command.result?.digits("rtu") ?? 0);
  const paddedEnd = resultEnd + 2 * (form.padding ?? 0);
  const replyShape = { head: form.reply === "copy" ? form.request : form.reply, length: RTU_OVERHEAD + paddedEnd / 2 };
  const isDialect = form.reply === "copy" || form.padding !== undefined;
  return {
    frames: [{ wire: "rtu", address, body, ...(isDialect && { replyShape }) }],
    // A reply does not name its register, so all requests with one function share a key.
    replyKey: `rtu ${address} ${fn}`,
    replyAddress: address,
    replyParts: 1,
    replyBytes: replyShape.length,
    usualAnswerMs: ASSUMED_ANSWER_MS,
    match(frame) {
      if (frame.wire !== "rtu" || frame.address !== address) return undefined;
      if (frame.body.startsWith(exceptionFn)) return { index: 0, data: EXCEPTION_MARK + frame.body.slice(2) };
      if (!frame.body.startsWith(fn)) return undefined;
      const reply = frame.body.length === paddedEnd ? frame.body.slice(0, resultEnd) : frame.body;
      return reply.startsWith(head) ? wholeReply(command, reply.slice(head.length), "rtu") : "unreadable";
    },
    decode([data = ""]) {
      if (!data.startsWith(EXCEPTION_MARK)) return command.result?.read(data, "rtu");
      const code = data.slice(1);
      throw new LhError("DEVICE_ERROR", texts.exception({ code, meaning: EXCEPTIONS[code] ?? texts.notDocumented() }));
    },
  };
}
