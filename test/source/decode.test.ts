import { expect, test } from "vitest";
import { SourceFile } from "../../src/source/source-file.js";

const text = "macro Größe # 5 €\n";
const utf16 = (content) => Buffer.from(content, "utf16le");

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`)],
  ["UTF-16LE with a mark", utf16(`\uFEFF${text}`)],
  ["UTF-16BE with a mark", utf16(`\uFEFF${text}`).swap16()],
  ["UTF-16LE", utf16(text)],
  ["UTF-16BE", utf16(text).swap16()],
  ["Windows-1252", Buffer.from(text.replace("€", "\x80"), "latin1")],
  ["CRLF", text.replace("\n", "\r\n")],
  ["CR", text.replace("\n", "\r")],
])("reads %s", (_name, input) => {
  expect(new SourceFile(input).text).toBe(text);
});

test("locates offsets by 1-based line and column", () => {
  const file = new SourceFile("ab\r\n\r\ncd");
  expect([0, 2, 3, 5].map((offset) => file.locate(offset))).toEqual([
    { line: 1, column: 1 },
    { line: 1, column: 3 },
    { line: 2, column: 1 },
    { line: 3, column: 2 },
  ]);
});
