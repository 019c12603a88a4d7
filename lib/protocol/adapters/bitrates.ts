import { LhError } from "../../errors";
import { catalogue } from "../../phrase";

const texts = catalogue("adapter", {
  noBitrate: {
    en: "The adapter has no bit rate {bitrate}: choose one of {choices}",
    zh: "适配器不支持比特率 {bitrate}，请从 {choices} 中选择",
  },
});

/** The rates that both kinds of USB adapter offer, with the code that each uses for them. */
const CODES = new Map([
  [1_000_000, { slcan: 8, usbCanA: 0x01 }],
  [500_000, { slcan: 6, usbCanA: 0x03 }],
  [250_000, { slcan: 5, usbCanA: 0x05 }],
  [125_000, { slcan: 4, usbCanA: 0x07 }],
  [100_000, { slcan: 3, usbCanA: 0x08 }],
  [50_000, { slcan: 2, usbCanA: 0x09 }],
  [20_000, { slcan: 1, usbCanA: 0x0a }],
  [10_000, { slcan: 0, usbCanA: 0x0b }],
]);

export const CAN_ADAPTER_BITRATES: readonly number[] = [...CODES.keys()];

export function bitrateCode(adapter: "slcan" | "usbCanA", bitrate: number): number {
  const codes = CODES.get(bitrate);
  if (!codes) {
    throw new LhError("CONFIG", texts.noBitrate({ bitrate, choices: CAN_ADAPTER_BITRATES }));
  }
  return codes[adapter];
}
