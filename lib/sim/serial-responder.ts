import { requestShapesOf } from "../commands/codecs/rtu";
import { MODELS } from "../devices/registry";
import { AsciiDeframer } from "../protocol/ascii";
import { encodeSerial, type SerialFrame } from "../protocol/frame";
import { requestShape, RtuDeframer } from "../protocol/rtu";
import { answerAscii } from "./ascii-answers";
import { answerRtu } from "./rtu-answers";
import type { Simulator } from "./simulator";

const RTU_REQUESTS = requestShapesOf(MODELS.flatMap(({ commands }) => Object.values(commands)));

/** The devices' end of one RS-485 connection. It takes no time: pacing is the link's job. */
export class SerialResponder {
  private readonly ascii = new AsciiDeframer();
  private readonly rtu = new RtuDeframer(requestShape, RTU_REQUESTS);

  constructor(private readonly simulator: Simulator) {}

  /** Gives the replies to the requests that these bytes complete. */
  receive(chunk: Buffer): Buffer[] {
    const ascii = this.ascii.push(chunk);
    // The search for RTU frames costs more than all the rest, and is not needed in bytes that are one ASCII request.
    const isAscii = ascii.some((request) => encodeSerial(request).equals(chunk));
    return [...ascii, ...(isAscii ? [] : this.rtu.push(chunk))].flatMap((request) => {
      const replies = this.repliesTo(request).map(encodeSerial);
      return replies.length > 1 ? [collide(replies)] : replies;
    });
  }

  private repliesTo(request: SerialFrame): SerialFrame[] {
    const { units, foreignDevices } = this.simulator;
    const own = units
      .filter(({ model }) => model.serialWire === request.wire)
      .map((unit) => (request.wire === "ascii" ? answerAscii(unit, request) : answerRtu(unit, request)));
    return [...own, ...[...foreignDevices].map((hear) => hear(request))].filter((reply) => reply !== undefined);
  }
}

/** What the line carries when devices answer at once: each starts a byte after the last, and a low bit wins. */
function collide(replies: Buffer[]): Buffer {
  const line = Buffer.alloc(Math.max(...replies.map(({ length }, lag) => length + lag)), 0xff);
  replies.forEach((reply, lag) => reply.forEach((byte, at) => (line[at + lag] = byte & line.readUInt8(at + lag))));
  return line;
}
