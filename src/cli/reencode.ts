import { decode } from "../source/decode.js";

type Encoder = (text: string) => Buffer;

const encoders: readonly Encoder[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
  toWindows1252,
];

/**
 * Saves `text`, whose lines end in `\n`, as `original` was saved: in its encoding, with its byte-order mark and its
 * first kind of line end. Undefined if `original` does not survive being read, as with a stray byte in UTF-8.
 */
export function reencode(text: string, original: Uint8Array): Uint8Array | undefined {
  const old = decode(original);
  const lines = text.replaceAll("\n", /\r\n?|\n/.exec(old)?.[0] ?? "\n");
  for (const encode of encoders) {
    const mark = ["", "\uFEFF"].find((candidate) => encode(candidate + old).equals(original));
    if (mark !== undefined) return encode(mark + lines);
  }
  return undefined;
}

function toWindows1252(text: string): Buffer {
  // With a letter in front, no byte is taken for the start of another encoding.
  const characterOf = (byte: number): string => decode(Uint8Array.of(0x41, byte)).slice(1);
  const high = new Map(Array.from({ length: 128 }, (_, index) => [characterOf(128 + index), 128 + index]));
  return Buffer.from(Array.from(text, (character) => high.get(character) ?? character.charCodeAt(0)));
}
