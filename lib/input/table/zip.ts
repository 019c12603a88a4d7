import { promisify } from "node:util";
import { inflateRaw } from "node:zlib";

const END = Buffer.from("PK\x05\x06", "latin1");
const [LOCAL_HEADER, DIRECTORY_HEADER, END_RECORD] = [30, 46, 22];
const STORED = 0;
const IN_ZIP64_FIELD = 0xffffffff;

/** One file of a ZIP archive, still packed. `size` is what it claims to unpack to. */
export interface ZipEntry {
  name: string;
  size: number;
  unpack(): Promise<Buffer>;
}

/** The unpacked size, the packed size and the offset of a directory header, from its ZIP64 field where it says so. */
function extentOf(header: Buffer, extra: Buffer): number[] {
  let field = 0;
  while (field < extra.length && extra.readUInt16LE(field) !== 1) field += 4 + extra.readUInt16LE(field + 2);
  let wide = 0;
  return [24, 20, 42]
    .map((at) => header.readUInt32LE(at))
    .map((value) => (value === IN_ZIP64_FIELD ? Number(extra.readBigUInt64LE(field + 4 + 8 * wide++)) : value));
}

/** The files in an archive's directory. None unpacks to more than its `size`. Throws if the archive is damaged. */
export function zipEntries(zip: Buffer): ZipEntry[] {
  const end = zip.lastIndexOf(END);
  let at = zip.readUInt32LE(end < 0 ? zip.length : end + 16);
  return Array.from({ length: zip.readUInt16LE(end + 10) }, () => {
    const header = zip.subarray(at);
    const nameEnd = DIRECTORY_HEADER + header.readUInt16LE(28);
    const extraEnd = nameEnd + header.readUInt16LE(30);
    const [size = 0, packedSize = 0, offset = 0] = extentOf(header, header.subarray(nameEnd, extraEnd));
    at += extraEnd + header.readUInt16LE(32);
    const unpack = async (): Promise<Buffer> => {
      const start = offset + LOCAL_HEADER + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
      const packed = zip.subarray(start, start + packedSize);
      if (header.readUInt16LE(10) === STORED) return packed.subarray(0, size);
      return promisify(inflateRaw)(packed, { maxOutputLength: Math.max(1, size), chunkSize: 1 << 18 });
    };
    return { name: header.toString("utf8", DIRECTORY_HEADER, nameEnd), size, unpack };
  });
}

/** An archive of these files, with no compression and no checksums. */
export function storedZip(files: Map<string, Buffer>): Buffer {
  const [body, directory]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const [path, data] of files) {
    const name = Buffer.from(path);
    const local = Buffer.alloc(LOCAL_HEADER);
    local.write("PK\x03\x04\x14");
    local.writeUInt32LE(data.length, 18);
    local.writeUInt32LE(data.length, 22);
    local.writeUInt16LE(name.length, 26);
    const listing = Buffer.alloc(DIRECTORY_HEADER);
    listing.write("PK\x01\x02\x14");
    local.copy(listing, 6, 4);
    listing.writeUInt32LE(offset, 42);
    body.push(local, name, data);
    directory.push(listing, name);
    offset += LOCAL_HEADER + name.length + data.length;
  }
  const listings = Buffer.concat(directory);
  const end = Buffer.concat([END], END_RECORD);
  end.writeUInt16LE(files.size, 8);
  end.writeUInt16LE(files.size, 10);
  end.writeUInt32LE(listings.length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...body, listings, end]);
}
