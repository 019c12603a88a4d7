/** An extended (29-bit) data frame. Links drop standard, remote and error frames. */
export interface CanFrame {
  id: number;
  data: Buffer;
}

export interface CanId {
  type: number;
  fn: number;
  fromDevice: boolean;
  address: number;
}

export function packCanId({ type, fn, fromDevice, address }: CanId): number {
  return (type << 24) | ((fn >> 8) << 20) | (Number(fromDevice) << 16) | ((fn & 0xff) << 8) | address;
}

/** Splits an id into its fields. Undefined where the reserved bits are set, as in some other protocol. */
export function unpackCanId(id: number): CanId | undefined {
  if (id & 0x0e0000) return undefined;
  return {
    type: id >> 24,
    fn: ((id >> 12) & 0xf00) | ((id >> 8) & 0xff),
    fromDevice: (id & 0x010000) !== 0,
    address: id & 0xff,
  };
}

/** The broadcast that every device answers with its address and type. */
export const DISCOVERY_REQUEST: CanFrame = { id: 0, data: Buffer.alloc(0) };

/** The id that the manuals print, and the one that their id layout predicts. */
export const DISCOVERY_REPLY_IDS = [0x00001000, 0x00010000] as const;

export function readDiscoveryReply({ id, data }: CanFrame): { address: number; type: number } | undefined {
  if (data.length !== 2 || !DISCOVERY_REPLY_IDS.some((known) => known === id)) return undefined;
  return { address: data.readUInt8(0), type: data.readUInt8(1) };
}

/** A frame as `cansend` writes it: `0600D101#0064`. */
export function formatCanFrame({ id, data }: CanFrame): string {
  return `${id.toString(16).padStart(8, "0")}#${data.toString("hex")}`.toUpperCase();
}
