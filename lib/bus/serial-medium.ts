import type { Phrase } from "../phrase";
import { AsciiDeframer, MAX_ASCII_FRAME } from "../protocol/ascii";
import { encodeSerial, serialLength, type SerialFrame } from "../protocol/frame";
import { replyShape, RtuDeframer, rtuSilenceMs } from "../protocol/rtu";
import type { Exchange } from "./exchange";
import type { Medium } from "./medium";
import { texts } from "./texts";

export interface LineSettings {
  baudRate: number;
  parity: "none" | "even" | "odd";
  stopBits: 1 | 2;
}

export type EchoSetting = "auto" | "on" | "off";

/** An ASCII device takes a `>` among binary bytes for the start of a request, and drops it after 5 ms. */
const ASCII_RESYNC_MS = 6;

export function characterMs({ baudRate, parity, stopBits }: LineSettings): number {
  return (1000 * (9 + (parity === "none" ? 0 : 1) + stopBits)) / baudRate;
}

/** An RS-485 line that may carry ASCII and RTU frames side by side. */
export class SerialMedium implements Medium<Buffer> {
  readonly kind = "serial";
  readonly speed: Phrase;
  echo: Medium<Buffer>["echo"] = "unknown";
  strayBytes = 0;
  private ascii = new AsciiDeframer();
  private rtu?: RtuDeframer;
  private stray?: Buffer;
  private lastWire?: SerialFrame["wire"];
  private quietSince = -Infinity;
  /** A repeated read is the same frame each time. */
  private readonly encoded = new WeakMap<SerialFrame, Buffer>();
  private readonly characterMs: number;
  private readonly silenceMs: number;

  constructor(
    line: LineSettings,
    private readonly echoSetting: EchoSetting,
  ) {
    const format = `8${line.parity.charAt(0).toUpperCase()}${line.stopBits}`;
    this.speed = texts.baudRate({ baudRate: line.baudRate, format });
    this.characterMs = characterMs(line);
    this.silenceMs = rtuSilenceMs(line.baudRate, this.characterMs);
    this.reset();
  }

  reset(): void {
    this.echo = ({ auto: "unknown", on: "present", off: "absent" } as const)[this.echoSetting];
    this.ascii = new AsciiDeframer();
    this.rtu = undefined;
  }

  /** A seen echo beats the setting and any clean reply: doubting a copy is safe, and trusting one is not. */
  noteEcho(seen: boolean): void {
    if (seen) this.echo = "present";
    else if (this.echo === "unknown") this.echo = "absent";
  }

  encode(frame: SerialFrame, now: number): Buffer {
    let bytes = this.encoded.get(frame);
    if (!bytes) this.encoded.set(frame, (bytes = encodeSerial(frame)));
    if (frame.wire === "rtu") (this.rtu ??= new RtuDeframer(replyShape)).expectEcho(bytes, frame.replyShape);
    this.lastWire = frame.wire;
    this.quietSince = now + bytes.length * this.characterMs;
    this.stray = undefined;
    return bytes;
  }

  decode(chunk: Buffer, now: number): SerialFrame[] {
    const frames: SerialFrame[] = this.ascii.push(chunk);
    if (this.rtu) frames.push(...this.rtu.push(chunk));
    this.strayBytes += frames.reduce((stray, frame) => stray - serialLength(frame), chunk.length);
    if (frames.length > 0) this.stray = undefined;
    else this.stray = Buffer.concat(this.stray ? [this.stray, chunk] : [chunk]).subarray(-MAX_ASCII_FRAME);
    this.quietSince = now;
    return frames;
  }

  takeStray(): Buffer | undefined {
    const { stray } = this;
    this.stray = undefined;
    return stray;
  }

  silenceNeededMs({ wire }: SerialFrame, now: number): number {
    if (wire === "ascii" && this.lastWire !== "rtu") return 0;
    return this.quietSince + Math.max(this.silenceMs, wire === "ascii" ? ASCII_RESYNC_MS : 0) - now;
  }

  wireMs({ frames, replyBytes }: Exchange): number {
    const request = frames[0] as SerialFrame;
    return (serialLength(request) + replyBytes) * this.characterMs + (request.wire === "rtu" ? this.silenceMs : 0);
  }
}
