// Unpacks the zip archive of a workbook. The libraries' own readers check no checksum, and go on unpacking a part
// that is far larger than it claims to be.
import crc32 from "crc-32";
import { Inflate } from "fflate";
import { TableError } from "../sheet.js";
import { damaged, maxFileBytes, maxUnpackedBytes, tooLarge } from "./limits.js";

interface Entry {
  readonly name: string;
  readonly isStored: boolean;
  readonly checksum: number;
  readonly size: number;
  readonly packed: Uint8Array;
}

const signatures = { file: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, oldOffice: 0xe011cfd0 };
const inZip64 = 0xffffffff;
/** Deflate packs at most about a thousand to one, so a part overshoots its size by at most 16 MB. */
const chunkBytes = 16_384;

export function unpack(bytes: Uint8Array, isWanted: (name: string) => boolean): Map<string, Uint8Array> {
  if (bytes.length > maxFileBytes) throw tooLarge(maxFileBytes, "byte");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const signature = bytes.length < 4 ? 0 : view.getUint32(0, true);
  if (signature === signatures.oldOffice) {
    throw new TableError("this is an .xls workbook, or one with a password; save it as .xlsx, without one");
  }
  if (signature !== signatures.file) throw new TableError("this is not an .xlsx workbook");
  try {
    const entries = listEntries(bytes, view).filter(({ name }) => isWanted(name));
    const total = entries.reduce((sum, { size, packed }) => sum + Math.max(size, packed.length), 0);
    if (total > maxUnpackedBytes) throw tooLarge(maxUnpackedBytes, "unpacked byte");
    return new Map(entries.map((entry) => [entry.name, contentsOf(entry)]));
  } catch (error) {
    // An offset beyond the file, or a fault in the packed data.
    throw error instanceof TableError ? error : damaged();
  }
}

function listEntries(bytes: Uint8Array, view: DataView): Entry[] {
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);
  const huge = (at: number): number => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (long(end) !== signatures.end) end--;
  let at = long(end + 16) === inZip64 ? huge(huge(end - 12) + 48) : long(end + 16);
  const decoder = new TextDecoder();
  const entries: Entry[] = [];
  while (long(at) === signatures.entry) {
    const extraStart = at + 46 + short(at + 28);
    const extraEnd = extraStart + short(at + 30);
    // Some writers put sizes and offsets in the extra field of kind 1, however small they are.
    let extra = extraStart;
    while (extra < extraEnd && short(extra) !== 1) extra += 4 + short(extra + 2);
    let wide = 0;
    const field = (offset: number): number =>
      long(at + offset) === inZip64 ? huge(extra + 4 + 8 * wide++) : long(at + offset);
    const [size, packedSize, header] = [field(24), field(20), field(42)];
    const start = header + 30 + short(header + 26) + short(header + 28);
    entries.push({
      name: decoder.decode(bytes.subarray(at + 46, extraStart)).replaceAll("\\", "/"),
      isStored: short(at + 10) === 0,
      checksum: long(at + 16),
      size,
      packed: bytes.subarray(start, start + packedSize),
    });
    at = extraEnd + short(at + 32);
  }
  if (entries.length !== short(end + 10) && short(end + 10) !== 0xffff) throw damaged();
  return entries;
}

function contentsOf({ isStored, checksum, size, packed }: Entry): Uint8Array {
  const contents = isStored ? packed : inflate(packed, size);
  if (crc32.buf(contents) >>> 0 !== checksum) throw damaged();
  return contents;
}

function inflate(packed: Uint8Array, size: number): Uint8Array {
  const contents = new Uint8Array(size);
  let length = 0;
  const inflater = new Inflate((chunk) => {
    if (length + chunk.length > size) throw damaged();
    contents.set(chunk, length);
    length += chunk.length;
  });
  for (let start = 0; start < packed.length && length < size; start += chunkBytes) {
    inflater.push(packed.subarray(start, start + chunkBytes), start + chunkBytes >= packed.length);
  }
  return contents;
}
