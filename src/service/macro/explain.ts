import type { Token } from "../../macro/syntax/lexer.js";
import type { Definition, Explanation } from "../document.js";
import { describeDefinition, describeGloss, passage } from "../passages.js";
import { askAt, textAt } from "../spans.js";
import type { Names } from "./names.js";
import { describeReading, readingOf } from "./readings.js";
import type { Line, Scan } from "./scan.js";
import { glossOf, isSymbol } from "./words.js";

export function explainAt({ text, lines }: Scan, { mentions }: Names, offset: number): Explanation | undefined {
  return askAt(lines, offset, (line) =>
    askAt(line.tokens, offset, (token, index) => {
      const { span } = token;
      const named = askAt(mentions, span.start, (found) => (found.span === span ? found.definition : undefined));
      if (isSymbol(line, token)) return describeSymbol(text, line, token, named);
      if (named) return { span, passages: describeDefinition(text, named) };
      const gloss = glossOf(line, index);
      return gloss && { span, passages: describeGloss(gloss) };
    }),
  );
}

function describeSymbol(
  text: string,
  line: Line,
  token: Token,
  parameter: Definition | undefined,
): Explanation | undefined {
  const reading = readingOf(token.text);
  if (!reading) return undefined;
  const clauses = line.macro?.filter(({ kind }) => kind === "clause") ?? [];
  const source = reading.of === "line" ? clauses[clauses.indexOf(line) - reading.distance] : undefined;
  const passages = [
    ...passage("prose", describeReading(reading) + (parameter ? ` Its name is \`${parameter.name}\`.` : "")),
    ...passage("code", source ? textAt(text, source.span) : ""),
  ];
  return { span: token.span, passages };
}
