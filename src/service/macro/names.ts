// Finds what each name of a macro file stands for.
import type { Token } from "../../macro/syntax/lexer.js";
import { isUnderscoreSymbol } from "../../macro/syntax/symbols.js";
import type { Definition, Mention, NameKind } from "../document.js";
import { readingOf } from "./readings.js";
import { bracketChange, type Line, type MacroLines, type Scan } from "./scan.js";

type Scope = Map<string, Definition>;

export interface Names {
  readonly macros: ReadonlyMap<string, { readonly definition: Definition; readonly lines: MacroLines }>;
  /** The parameters and variables of each macro, and under `undefined` the variables of the file. */
  readonly scopes: ReadonlyMap<MacroLines | undefined, ReadonlyMap<string, Definition>>;
  readonly mentions: readonly Mention[];
}

export function bindNames({ lines }: Scan): Names {
  const macros = new Map<string, { definition: Definition; lines: MacroLines }>();
  for (const line of lines) {
    const token = line.kind === "head" ? line.tokens[1] : undefined;
    if (!token || !line.macro || macros.has(nameOf(token))) continue;
    macros.set(nameOf(token), { definition: define(token, "macro", line), lines: line.macro });
  }

  const scopes = new Map<MacroLines | undefined, Scope>();
  const mentions: Mention[] = [];
  for (const line of lines) {
    const scope = scopes.get(line.macro) ?? new Map<string, Definition>();
    scopes.set(line.macro, scope);
    // A name is in force only after its own value: `e = e + 1` reads the constant.
    let pending: Definition | undefined;
    const settle = (): void => {
      if (pending) scope.set(pending.name, pending);
      pending = undefined;
    };
    let depth = 0;
    line.tokens.forEach((token, index) => {
      depth += bracketChange(token);
      const role = roleOf(line, index, depth);
      if (role === "position") {
        const definition = parameterAt(scope, token);
        if (definition) mentions.push({ span: token.span, definition, isByNumber: true });
      } else if (role) {
        if (role !== "use" && role !== "macro") settle();
        let definition = role === "macro" ? macros.get(nameOf(token))?.definition : scope.get(nameOf(token));
        if (!definition && role !== "use" && role !== "macro") {
          definition = define(token, role, line);
          pending = definition;
        }
        if (definition) mentions.push({ span: token.span, definition });
      }
    });
    settle();
  }
  return { macros, scopes, mentions };
}

type Role = "macro" | "argument" | "local" | "variable" | "use" | "position";

function roleOf({ kind, tokens, macro }: Line, index: number, depth: number): Role | undefined {
  const token = tokens[index] as Token;
  if (token.kind !== "word") return token.kind === "symbol" ? "position" : undefined;
  const [before, after] = [tokens[index - 1]?.key, tokens[index + 1]?.key];
  if (index === 0 && kind !== "clause" && kind !== "statement") return undefined;
  if (kind === "head") return index === 1 ? "macro" : "argument";
  if (before === "(" && tokens[index - 2]?.key === "mexec") return "macro";
  if (after === "(" || after === ":" || (macro && (isUnderscoreSymbol(token.text) || token.key === "rexec"))) {
    return undefined;
  }
  if (kind === "var" && depth === 0 && (index === 1 || before === ",")) return "local";
  return kind === "statement" && index === 0 && after === "=" ? "variable" : "use";
}

function parameterAt(scope: Scope, { text }: Token): Definition | undefined {
  const reading = text.startsWith("$") ? readingOf(text) : undefined;
  let position = reading?.of === "argument" ? reading.position : 0;
  for (const definition of scope.values()) {
    if (position === 0 || definition.kind !== "argument") break;
    if (--position === 0) return definition;
  }
  return undefined;
}

export function nameOf({ text }: Token): string {
  return text.normalize();
}

function define(token: Token, kind: NameKind, { span: head, lead }: Line): Definition {
  return { name: nameOf(token), kind, span: token.span, head, lead };
}
