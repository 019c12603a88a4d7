import { AsciiDeframer } from "../protocol/ascii";
import { encodeSerial, type SerialFrame } from "../protocol/frame";
import { requestShape, RtuDeframer } from "../protocol/rtu";
import { answerAscii } from "./ascii-answers";
import { answerRtu } from "./rtu-answers";
import type { Simulator } from "./simulator";

/** The devices' end of one RS-485 connection. It takes no time: pacing is the link's job. */
export class SerialResponder {
  private readonly ascii = new AsciiDeframer();
  private readonly rtu = new RtuDeframer(requestShape);

  constructor(private readonly simulator: Simulator) {}

  /** Gives the replies to the requests that these bytes complete. */
  receive(chunk: Buffer): Buffer[] {
    const requests: SerialFrame[] = [...this.ascii.push(chunk), ...this.rtu.push(chunk)];
    return requests.flatMap((request) =>
      this.simulator.units.flatMap((unit) => {
        if (unit.model.serialWire !== request.wire) return [];
        const reply = request.wire === "ascii" ? answerAscii(unit, request) : answerRtu(unit, request);
        return reply ? [encodeSerial(reply)] : [];
      }),
    );
  }
}
