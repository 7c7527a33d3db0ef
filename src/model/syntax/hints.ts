// What was probably meant by a token that the parser did not expect: mostly habits from other languages.
import type { Token } from "./token.js";

const hints: readonly (readonly [found: RegExp, hint: string, after?: RegExp])[] = [
  [/^(s|secs|seconds?|mins|minutes?|h|hrs|hours?|days|wks|weeks?)$/, "the units are SEC, MIN, HR, DAY and WK"],
  [/^[-+\d]/, "a time has one unit, at its end: `90 MIN`, or `1:30:00`", /^(sec|min|hr|day|wk)$/],
  [/^=$/, "compare with a single `=`", /^=$/],
  [/^=$/, "add with `INC x, n`, and subtract with `DEC x, n`", /^[-+]$/],
  [/^[<>]$/, "the comparisons are `<=` and `>=`", /^=$/],
  [/^!$/, "write `<>` or `NOT`"],
  [/^[&|]$/, "write `AND` or `OR`"],
  [/^%$/, "a remainder is `MOD`, and a probability is a number from 0 to 1"],
  [/^\^$/, "a power is `**`; `^` means WAIT, and begins a line, an arm or a block"],
  [/^;$/, "statements have no terminator"],
  [/^'$/, "strings take double quotes"],
  [/^(endif|end_if)$/, "IF has no closing word; put several statements in BEGIN .. END"],
  [/^elseif$/, "write `ELSE IF`"],
  [/^move$/, "move logic follows `do` on the routing line; put several lines of it in BEGIN .. END"],
];

export function hintFor(previous: Token, found: Token): string | undefined {
  if (found.kind === "string") return undefined;
  const text = found.text.toLowerCase();
  return hints.find(([pattern, , after]) => pattern.test(text) && (after?.test(previous.key) ?? true))?.[1];
}
