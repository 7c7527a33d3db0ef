import { isBuiltin, isReducer } from "../../macro/builtins.js";
import type { Token } from "../../macro/syntax/lexer.js";
import type { Span } from "../../source/source-file.js";
import type { Completion, Completions } from "../document.js";
import { offerDefinition, offerGlosses, oneLine } from "../passages.js";
import { emptyAt, indexBefore, textAt } from "../spans.js";
import { type Surroundings, surroundingsOf } from "./cursor.js";
import { constants, contracts, functions, keywords, labels } from "./glossary.js";
import { bindIndices, type Names, ownerOf } from "./names.js";
import { describeReading, readingOf } from "./readings.js";
import { endsValue, type MacroLines, type Scan } from "./scan.js";

export function completeAt(scan: Scan, names: Names, offset: number): Completions | undefined {
  const touched = scan.tokens[indexBefore(scan.tokens, offset)];
  const typed = touched && touched.span.end >= offset && /^[\p{L}_$&@%]/u.test(touched.text) ? touched : undefined;
  const span = typed?.span ?? emptyAt(offset);
  const surroundings = surroundingsOf(scan, span.start);
  return surroundings && { span, options: optionsAt(scan.text, names, surroundings, span) };
}

function optionsAt(text: string, names: Names, { macro, line, before }: Surroundings, { start }: Span): Completion[] {
  const last = before.at(-1);
  if (last?.key === "(" && before.at(-2)?.key === "mexec") {
    const others = [...names.macros.values()].filter(({ lines }) => lines !== macro);
    return others.map(({ definition }) => offerDefinition(text, definition));
  }
  const isNewName = line?.kind === "head" || (line?.kind === "var" && last?.key === "," && !isInCall(before));
  const isRangeWord = last !== undefined && line?.rangeWords.has(last) === true;
  const isHead = line?.kind === "function" && !before.some(({ key }) => key === "=");
  if (isNewName || isHead || (isRangeWord ? last.key === "for" : endsValue(last))) return [];

  const visible = [...(names.scopes.get(line ? ownerOf(line) : macro)?.values() ?? [])].filter(
    ({ span, head, kind }) => span.end < start && (kind !== "variable" || head !== line?.span),
  );
  const isWholeValue = macro && (!last || last.key.endsWith("=") || (last.key === ":" && before.length === 2));
  const isOffered = (key: string): boolean =>
    key === "mexec" || (key === "push" ? !!isWholeValue : isBuiltin(key) || isReducer(key));
  const defined = [...names.constants.values(), ...names.functions.values()].filter(
    ({ kind, head }) => head !== line?.span && (kind === "function" || line?.kind !== "constant" || head.end < start),
  );
  const values = [
    ...[...new Set(line && bindIndices(line).values()), ...visible, ...defined].map((definition) =>
      offerDefinition(text, definition),
    ),
    ...(macro ? symbolsIn(text, macro, start) : []),
    ...offerGlosses(functions, "function", (key) => isOffered(key) && !names.functions.has(key)),
    ...offerGlosses(
      constants,
      "symbol",
      (key) => !names.constants.has(key) && !visible.some(({ name }) => name === key),
    ),
  ];
  const words = macro
    ? ["end_macro", "rexec", ...(clausesAbove(macro, start).length > 0 ? [] : ["var"])]
    : ["macro", "const"];
  if (last) return values;
  return [
    ...(macro ? [...offerGlosses(labels, "keyword"), ...offerGlosses(contracts, "keyword")] : []),
    ...offerGlosses(keywords, "keyword", (key) => words.includes(key)),
    ...values,
  ];
}

function isInCall(tokens: readonly Token[]): boolean {
  return tokens.filter(({ key }) => key === "(").length > tokens.filter(({ key }) => key === ")").length;
}

function clausesAbove(macro: MacroLines, offset: number): MacroLines {
  return macro.filter(({ kind, span }) => kind === "clause" && span.end < offset);
}

const nearestClauses = 9;

/** The usual symbols, the macro's arguments and one more, and those that read the clauses above and what is pushed. */
function symbolsIn(text: string, macro: MacroLines, offset: number): Completion[] {
  const tokens = macro.flatMap((line) => line.tokens);
  const used = new Set(tokens.map((token) => token.text));
  let arity = 0;
  while (used.has(`$${arity + 1}`)) arity++;
  const current = macro[indexBefore(macro, offset)];
  const isWithin = current && !text.slice(current.span.end, offset).includes("\n");
  const above = clausesAbove(macro, isWithin ? current.span.start : offset)
    .slice(-nearestClauses)
    .reverse();
  const symbols: (readonly [symbol: string, detail?: string])[] = [
    ...Array.from({ length: arity + 2 }, (_, position) => [`$${position}`] as const),
    ...["&0", "&01", "&02", "&1", "@0", "@1", "%0", "%01"].map((symbol) => [symbol] as const),
    ...above.map(({ span }, index) => [`_${index + 1}`, oneLine(textAt(text, span))] as const),
    ...(tokens.some(({ key }) => key === "push") ? [["_A"] as const, ["_B"] as const] : []),
  ];
  return symbols.flatMap(([label, detail = ""]) => {
    const reading = readingOf(label);
    return reading ? { label, kind: "symbol", detail, meaning: describeReading(reading) } : [];
  });
}
