/**
 * Turns a file's bytes into text. A byte-order mark decides the encoding; without one, UTF-16 shows by its zero
 * bytes, and whatever is not valid UTF-8 is taken as Windows-1252.
 */
export function decode(bytes: Uint8Array): string {
  const utf16 = detectUtf16(bytes);
  return utf16 ? new TextDecoder(utf16).decode(bytes) : decodeNarrow(bytes);
}

function decodeNarrow(bytes: Uint8Array): string {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return new TextDecoder().decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Without `stream`, some versions of Node take a short cut that reads this encoding as Latin-1.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** The same for a stream of any length. Each piece is UTF-8 or Windows-1252 by itself, since the rest is yet to come. */
export async function* decodeChunks(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<string> {
  let held = new Uint8Array(0);
  let decodePiece: ((bytes: Uint8Array) => string) | undefined;
  for await (const chunk of chunks) {
    const bytes = new Uint8Array(held.length + chunk.length);
    bytes.set(held);
    bytes.set(chunk, held.length);
    held = bytes;
    if (!decodePiece && bytes.length < sampleBytes) continue;
    decodePiece ??= pieceDecoder(bytes);
    // The last character of UTF-8 may be incomplete, so it waits: up to three bytes that follow, and one that leads.
    let end = bytes.length - 1;
    while (end > bytes.length - 4 && end > 0 && (bytes[end] as number) >> 6 === 0b10) end--;
    held = bytes.subarray(end);
    yield decodePiece(bytes.subarray(0, end));
  }
  yield (decodePiece ?? decode)(held);
}

function pieceDecoder(start: Uint8Array): (bytes: Uint8Array) => string {
  const utf16 = detectUtf16(start);
  if (!utf16) return decodeNarrow;
  const decoder = new TextDecoder(utf16);
  return (bytes) => decoder.decode(bytes, { stream: true });
}

const sampleBytes = 1024;

function detectUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, sampleBytes);
  const zerosAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (!sample.includes(0)) return undefined;
  if (zerosAt(1) > sample.length / 8) return "utf-16le";
  return zerosAt(0) > sample.length / 8 ? "utf-16be" : undefined;
}
