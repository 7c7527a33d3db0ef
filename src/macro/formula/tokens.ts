// A formula is spelt as people write in a spreadsheet. This turns it into the tokens of a macro's expression.
import { blanks, describeCharacter, matchAt, plainOperator } from "../../source/characters.js";
import type { Cursor } from "../../source/cursor.js";
import { type Problem, refuse } from "../../source/problem.js";
import { joinSpans, type Span } from "../../source/source-file.js";
import { quote, replacement } from "../../source/wording.js";
import { isBuiltin } from "../builtins.js";
import { makeToken, readToken, type Token } from "../syntax/lexer.js";
import { tightComma } from "../syntax/lookahead.js";
import { choiceHint, commaInNumber, unexpected } from "../syntax/problems.js";

const comparisons: ReadonlyMap<string, string> = new Map([
  ["=", "=="],
  ["<>", "!="],
  ["\u2260", "!="],
  ["\u2264", "<="],
  ["\u2265", ">="],
]);

/** `functions` gives the app's spelling of each of its functions, by the name in lower case. */
export function tokenizeFormula(text: string, functions: ReadonlyMap<string, string>): Token[] {
  const tokens: Token[] = [];
  for (let offset = 0; offset < text.length; ) {
    const skipped = text[offset] === "\n" ? "\n" : matchAt(blanks, text, offset);
    const token = skipped ? undefined : readFormulaToken(text, offset);
    offset = token?.span.end ?? offset + skipped.length;
    if (token) tokens.push(token);
  }
  if (tokens[0]?.key === "=") tokens.shift();
  if (tokens.length === 0)
    refuse({
      code: "empty-formula",
      message: "The formula is empty.",
      span: { start: 0, end: 0 },
      suggestion: "write a calculation, such as `1 + 2`",
    });

  const respelt = tokens.map((token, position) => {
    const own = tokens[position + 1]?.key === "(" ? functions.get(token.key.normalize()) : undefined;
    if (own) return { ...token, text: own };
    const startsRange = token.key === "=" && tokens[position - 2]?.key === "for";
    return startsRange ? token : { ...token, key: comparisons.get(token.key) ?? token.key };
  });
  return [...respelt, makeToken("end", "", "", (tokens.at(-1) as Token).span.end)];
}

/** After a space, a `%` with more to follow may as well be meant for a remainder. */
const percentSign = /%(?!\s*[\p{L}\d.(])|[^\S\n]+%(?!\s*(?:[\p{L}\d.(]|[-+]\S))|[^\S\n]*%(?=\s+(?:for|to)\b)/uy;

function readFormulaToken(text: string, start: number): Token {
  if (text.startsWith("<>", start)) return makeToken("punctuation", "<>", "<>", start);
  const token = readToken(text, start);
  const { kind, key, span } = token;
  if (text.startsWith("//", start))
    refuseSign("//", { start, end: start + 2 }, "to divide and round down, write `floor(a / b)`");
  if (kind === "symbol") refuseSymbol(token);
  if (key === "[") refuseSign("[", span, "it has no lists; to group, use parentheses");
  const percent = kind === "number" ? matchAt(percentSign, text, span.end) : "";
  if (!percent) return token;
  // Moving the point keeps 1.1% the double nearest to 0.011, which a division would not.
  const [digits, exponent = "0"] = token.text.replace(/[^ -~]/, plainOperator).split(/e/i);
  return { ...token, text: `${digits}e${BigInt(exponent) - 2n}`, span: { start, end: span.end + percent.length } };
}

function refuseSymbol({ text, span }: Token): never {
  const digits = text.slice(1);
  if (text[0] !== "%") refuseSign(text, span, `write the number alone, as ${quote(digits)}, or a name`, digits);
  return refuseSign(
    text,
    span,
    `a percentage is written ${quote(`${digits}%`)}, and a remainder ${quote(`mod(x, ${digits})`)}`,
  );
}

function refuseSign(sign: string, span: Span, suggestion: string, mended?: string): never {
  const fixes = mended === undefined ? undefined : replacement(span, mended);
  return refuse({
    code: "unexpected-token",
    message: `${quote(sign)} has no meaning in a formula.`,
    span,
    suggestion,
    fixes,
  });
}

const hints: readonly (readonly [found: RegExp, hint: string])[] = [
  [/^(?:%|mod)$/, "a percentage is a number like `5%`, and a remainder is `mod(a, b)`"],
  [/^(?:and|or|[&|])$/, "conditions are joined with `and(a, b)` and `or(a, b)`"],
  [/^(?:if|[?:])$/, choiceHint],
  [/^;$/, "arguments are parted by `,`"],
  [/^[#"']$/, "a formula holds no comments or text"],
  [/^\p{Sc}$/u, "write the number alone, without a currency"],
  [/^!$/, "`a <> b` compares, `not(x)` negates, and a factorial is `gamma(n + 1)`"],
  [/^\.$/, "a name is one word, such as `order_total`"],
  [/^\u00B2$/, "write a square as `^ 2`"],
];

/** The likeliest explanation for the token at the cursor, where something else was `wanted`. */
export function explainUnexpected(cursor: Cursor<Token>, wanted: string): Problem {
  const comma = tightComma(cursor);
  if (comma) return commaInNumber(comma);
  const { kind, key, text, span } = cursor.peek();
  const { previous } = cursor;
  if (kind === "end") return unexpected(wanted, "the end of the formula", span);
  if (key === "*" && cursor.at("*", -1))
    return unexpected(wanted, "`*`", joinSpans(previous.span, span), "a power is written `^`");
  const startsValue = kind === "word" || kind === "number" || key === "(";
  const juxtaposed = isBuiltin(previous.key)
    ? `write ${quote(`${previous.text}(x)`)}`
    : "an operator is missing, such as `*`";
  const hint = hints.find(([found]) => found.test(key))?.[1] ?? (startsValue ? juxtaposed : undefined);
  return unexpected(wanted, [...text].length === 1 ? describeCharacter(text) : quote(text), span, hint);
}
