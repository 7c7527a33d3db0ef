// The layout of a macro file.
import { bracketChange, type Token } from "../../macro/syntax/lexer.js";
import type { Placement } from "../layout.js";
import { endsValue, type Line, scanMacros } from "./scan.js";

export function placeMacros(text: string): Placement[] {
  const { tokens, lines } = scanMacros(text);
  let lineIndex = 0;
  let brackets = 0;
  return tokens.map((token, index) => {
    const { span } = token;
    if (lines[lineIndex + 1]?.span.start === span.start) lineIndex++;
    const line = lines[lineIndex];
    const isFirst = line?.span.start === span.start;
    const change = bracketChange(token);
    const open = Math.max(0, brackets + Math.min(change, 0));
    brackets = Math.max(0, brackets + change);
    const base = line?.macro && line.kind !== "head" && line.kind !== "end" ? 1 : 0;
    const isItem = change < 0 || (open > 0 && /^[([,]$/.test(tokens[index - 1]?.key ?? ""));
    const continuation = isFirst || token.key === ";" ? 0 : open + (isItem ? 0 : 1);
    const closes = change < 0 || (isFirst && line.kind === "end");
    return { span, depth: base + continuation, closes, space: isTight(tokens, index, line) ? "none" : "one" };
  });
}

function isTight(tokens: readonly Token[], index: number, line: Line | undefined): boolean {
  const [earlier, previous, token] = [tokens[index - 2], tokens[index - 1], tokens[index] as Token];
  if (!previous || bracketChange(previous) > 0 || bracketChange(token) < 0) return true;
  if (token.key === "," || token.key === ";") return true;
  if (bracketChange(token) > 0 && previous.kind === "word") return !line?.rangeWords.has(previous);
  if (previous.key !== "-" && previous.key !== "+") return false;
  // A sign hugs its operand.
  return !endsValue(earlier) || line?.tokens[0] === previous || line?.rangeWords.has(earlier as Token) === true;
}
