// A link's fragment is `#v1.` and then a sheet as JSON, compressed by zlib and written in base64url.
// Links are stored data: a later release may write another version, but must go on reading this one.
import { maxSourceLength } from "../../source/readable.js";
import { fromBase64, toBase64, unpackFiles } from "./data.js";
import { type Sheet, toSheet, toTexts } from "./sheet.js";

const version = 1;

/** JSON takes at most six bytes for a character. A short link can unpack to far more than that. */
const maxBytes = 6 * maxSourceLength + 1_000_000;

/** `contents` are the data files to carry, by the paths that the model names. */
export async function writeLink(
  { language, name, text, settings }: Sheet,
  contents: ReadonlyMap<string, Uint8Array>,
): Promise<string> {
  const entries = [...contents].map(([path, bytes]) => [path, toBase64(bytes)]);
  const files = entries.length > 0 ? Object.fromEntries(entries) : undefined;
  const json = new Blob([JSON.stringify({ language, name, text, settings, files })]);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  return `#v${version}.${toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** @throws {Error} with a message for the user. */
export async function readLink(fragment: string): Promise<Sheet> {
  const [, written = "", payload = ""] = /^#v(\d+)\.(.*)$/.exec(fragment) ?? [];
  if (Number(written) > version) {
    throw new Error(`This link was made by a newer mexec, in format ${written}. Update mexec to open it.`);
  }
  const sheet = Number(written) === version && (await unpack(payload).catch(() => undefined));
  if (!sheet) throw new Error("This link is damaged, and cannot be opened. It may have been cut short on its way.");
  return sheet;
}

async function unpack(payload: string): Promise<Sheet | undefined> {
  const packed = fromBase64(payload.replaceAll("-", "+").replaceAll("_", "/"));
  const chunks: BlobPart[] = [];
  let size = 0;
  // Not through a `Response`, from which Firefox reports the error of a damaged stream even when it is caught.
  const gathering = new WritableStream<Uint8Array<ArrayBuffer>>({
    write(chunk) {
      size += chunk.length;
      if (size > maxBytes) throw new RangeError("The link holds more than any source.");
      chunks.push(chunk);
    },
  });
  await new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).pipeTo(gathering);
  const data = JSON.parse(await new Blob(chunks).text());
  const sheet = toSheet(data);
  return sheet && { ...sheet, files: unpackFiles(toTexts(data.files), "link") };
}
