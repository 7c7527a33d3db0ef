import { holdsModel } from "../../model/listing/detect.js";
import { format as formatSource } from "../../service/format.js";
import { applyEdits } from "../../service/spans.js";
import { decode } from "../../source/decode.js";
import { CompileError } from "../../source/diagnostic.js";
import { SourceFile } from "../../source/source-file.js";
import { exitStatus, Failure, reportingFaults, usageError } from "../failure.js";
import { inputName, readBytes } from "../input.js";
import { writeOut } from "../output.js";
import { demandSources, examineInput } from "../sources.js";
import { outlastReader } from "../streams.js";
import { writeFiles } from "../writer.js";

interface FormatFlags {
  check?: boolean;
  language?: "hmd" | "sim";
}

export async function format(paths: readonly string[], flags: FormatFlags): Promise<void> {
  if (paths.includes("-") && (paths.length > 1 || !flags.language)) {
    throw usageError("standard input is formatted alone, and needs --language hmd or --language sim");
  }
  const files = paths[0] === "-" ? paths : demandSources(paths.map(examineInput)).map(({ path }) => path);
  outlastReader();
  // A file that cannot be formatted does not keep the others from it.
  for (const path of files) {
    if (!(await reportingFaults(() => formatFile(path, flags)))) process.exitCode = exitStatus.fault;
  }
}

async function formatFile(path: string, { check, language }: FormatFlags): Promise<void> {
  const name = inputName(path);
  const bytes = await readBytes(path);
  const { text } = new SourceFile(bytes);
  const isModel = language ? language === "sim" : holdsModel(path, text);
  const result = formatSource({ language: isModel ? "model" : "macro", text, name });
  if ("obstacles" in result) throw new CompileError(result.obstacles);

  const formatted = applyEdits(text, result.edits);
  const isChanged = result.edits.length > 0;
  if (path === "-" && !check) return writeOut(formatted);
  if (!isChanged) return;
  if (check) {
    process.exitCode = exitStatus.fault;
  } else {
    const content = reencode(formatted, bytes);
    if (!content) throw new Failure(`error: cannot format ${path}: it has bytes that are invalid in its encoding`);
    // This is the one command whose job is to replace its input.
    writeFiles([{ path, content }], []);
  }
  await writeOut(`${name}\n`);
}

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
function reencode(text: string, original: Uint8Array): Uint8Array | undefined {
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
