// The layout of a macro file.
import type { Token } from "../../macro/syntax/lexer.js";
import type { Placement } from "../layout.js";
import { bracketChange, endsValue, scanMacros } from "./scan.js";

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
    const open = brackets + Math.min(change, 0);
    brackets += change;
    const base = line?.kind === "clause" || line?.kind === "var" ? 1 : 0;
    const continuation = isFirst || token.key === ";" ? 0 : Math.max(open, change < 0 ? 0 : 1);
    const closes = change < 0 || (isFirst && line.kind === "end");
    return { span, depth: base + continuation, closes, space: isTight(text, tokens, index) ? "none" : "one" };
  });
}

function isTight(text: string, tokens: readonly Token[], index: number): boolean {
  const [earlier, previous, token] = [tokens[index - 2], tokens[index - 1], tokens[index] as Token];
  if (!previous || bracketChange(previous) > 0 || bracketChange(token) < 0) return true;
  if (token.key === "," || token.key === ";") return true;
  if (bracketChange(token) > 0 && previous.kind === "word") return true;
  if (previous.key !== "-" && previous.key !== "+") return false;
  // A sign hugs its operand. What ended the line above is no left side, unless a bracket holds the lines together.
  return !endsValue(earlier) || text.slice(earlier?.span.end, previous.span.start).includes("\n");
}
