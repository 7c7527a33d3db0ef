import type { Token } from "../../macro/syntax/lexer.js";
import { openBrackets, parametersOf, signatureOf } from "../calls.js";
import { commentOn } from "../comments.js";
import type { Signature } from "../document.js";
import { passage } from "../passages.js";
import { textAt } from "../spans.js";
import { surroundingsOf } from "./cursor.js";
import { functions, keywords } from "./glossary.js";
import { type Names, nameOf } from "./names.js";
import { readingOf } from "./readings.js";
import type { MacroLines, Scan } from "./scan.js";

export function signatureAt(scan: Scan, names: Names, offset: number): Signature | undefined {
  const { macro, line, before = [] } = surroundingsOf(scan, offset) ?? {};
  if (!line || line.kind === "head") return undefined;
  for (const { index, commas } of openBrackets(before, 0, before.length - 1)) {
    const key = before[index]?.key === "(" ? before[index - 1]?.key : undefined;
    const name = key === "mexec" ? line.tokens[index + 1] : undefined;
    const callee = name && names.macros.get(nameOf(name));
    if (callee) {
      const label = `mexec(${[callee.definition.name, "stop", ...argumentsOf(scan.text, callee.lines)].join(", ")})`;
      return signatureOf(label, commas, passage("comment", commentOn(scan.text, callee.definition)));
    }
    const own = key === undefined ? undefined : names.functions.get(nameOf(before[index - 1] as Token));
    if (own) {
      const head = textAt(scan.text, own.head);
      return signatureOf(head.slice(0, head.indexOf(")") + 1), commas, passage("comment", commentOn(scan.text, own)));
    }
    const found = functionSignature(key, commas);
    if (found) return found;
  }
  return colonSignature(scan.text, before, macro);
}

function functionSignature(key: string | undefined, argument: number): Signature | undefined {
  const gloss = functions.get(key ?? "");
  return gloss && signatureOf(gloss.form, argument, passage("prose", gloss.meaning));
}

/** `below : a, b` and `rexec : a, b` take the rest of their clause. */
function colonSignature(text: string, before: readonly Token[], macro: MacroLines | undefined): Signature | undefined {
  const colon = before.findLastIndex(({ key }) => key === ":");
  const key = before[colon - 1]?.key;
  const argument = openBrackets(before, colon + 1, before.length - 1).at(-1)?.commas ?? 0;
  if (key !== "rexec" || !macro) return functionSignature(key, argument);
  const label = `rexec(${argumentsOf(text, macro).join(", ")})`;
  return signatureOf(label, argument, passage("prose", keywords.get(key)?.meaning ?? ""));
}

/** Those that the head names, and then `$n` up to the highest that the macro reads. */
function argumentsOf(text: string, macro: MacroLines): string[] {
  const head = macro[0] ? textAt(text, macro[0].span) : "";
  const names = parametersOf(head).map((span) => textAt(head, span));
  for (const token of macro.flatMap(({ tokens }) => tokens)) {
    const reading = token.kind === "symbol" ? readingOf(token.text) : undefined;
    while (reading?.of === "argument" && names.length < reading.position) names.push(`$${names.length + 1}`);
  }
  return names;
}
