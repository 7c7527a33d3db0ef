// Finds what each name of a macro file stands for.
import { bracketChange, type Token } from "../../macro/syntax/lexer.js";
import { labelWords } from "../../macro/syntax/parse-clause.js";
import { isUnderscoreSymbol } from "../../macro/syntax/symbols.js";
import { joinSpans } from "../../source/source-file.js";
import type { Definition, Mention, NameKind } from "../document.js";
import { emptyAt } from "../spans.js";
import { readingOf } from "./readings.js";
import type { Line, MacroLines, Scan } from "./scan.js";
import { startsWithKeyword } from "./words.js";

type Scope = Map<string, Definition>;

export interface Names {
  readonly macros: ReadonlyMap<string, { readonly definition: Definition; readonly lines: MacroLines }>;
  readonly constants: ReadonlyMap<string, Definition>;
  readonly functions: ReadonlyMap<string, Definition>;
  /** By `ownerOf`: the parameters and variables of each macro, the parameters of each function, and the variables of the file. */
  readonly scopes: ReadonlyMap<Owner, ReadonlyMap<string, Definition>>;
  readonly mentions: readonly Mention[];
}

type Owner = MacroLines | Line | undefined;

export function ownerOf(line: Line): Owner {
  return line.kind === "function" || line.kind === "constant" ? line : line.macro;
}

export function bindNames({ lines }: Scan): Names {
  const file = bindFileNames(lines);
  const scopes = new Map<Owner, Scope>();
  const mentions: Mention[] = [];
  for (const line of lines) {
    const scope = scopes.get(ownerOf(line)) ?? new Map<string, Definition>();
    scopes.set(ownerOf(line), scope);
    // A name is in force only after its own value: `e = e + 1` reads the constant.
    let pending: Definition | undefined;
    const settle = (): void => {
      if (pending) scope.set(pending.name, pending);
      pending = undefined;
    };
    const resolve = (token: Token, role: Role): Definition | undefined => {
      const name = nameOf(token);
      if (role === "position") return line.macro && parameterAt(scope, token);
      if (role === "macro") return file.macros.get(name)?.definition;
      if (role === "function") return file.functions.get(name);
      if (role === "use") return scope.get(name) ?? file.constants.get(name);
      settle();
      pending = scope.has(name) ? undefined : define(token, role, line);
      return scope.get(name) ?? pending;
    };
    const indices = bindIndices(line);
    const headEnd = line.kind === "function" ? line.tokens.findIndex(({ key }) => key === "=") : 0;
    let depth = 0;
    line.tokens.forEach((token, index) => {
      depth += bracketChange(token);
      if (index === headEnd) settle();
      const role = token.kind === "word" && index > 0 && index < headEnd ? "argument" : roleOf(line, index, depth);
      const definition = role && ((role === "use" && indices.get(token)) || resolve(token, role));
      if (definition) mentions.push({ span: token.span, definition, ...(role === "position" && { isByNumber: true }) });
    });
    settle();
  }
  return { ...file, scopes, mentions };
}

/** Those that may be used above their definitions. */
function bindFileNames(lines: readonly Line[]): Pick<Names, "macros" | "constants" | "functions"> {
  const macros = new Map<string, { definition: Definition; lines: MacroLines }>();
  const defined = { constant: new Map<string, Definition>(), function: new Map<string, Definition>() };
  for (const line of lines) {
    const { kind, macro, tokens } = line;
    const token = tokens[kind === "function" ? 0 : 1];
    if (!token) continue;
    const name = nameOf(token);
    if (kind === "head" && macro && !macros.has(name))
      macros.set(name, { definition: define(token, "macro", line), lines: macro });
    if ((kind === "constant" || kind === "function") && !defined[kind].has(name))
      defined[kind].set(name, define(token, kind, line));
  }
  return { macros, constants: defined.constant, functions: defined.function };
}

/** An index is in force to the left of its `for`, as far as the bracket that holds both. So this reads backwards. */
export function bindIndices(line: Line): Map<Token, Definition> {
  const { tokens, rangeWords } = line;
  const bound = new Map<Token, Definition>();
  const inForce = new Map<string, Definition | undefined>();
  /** For each bracket, the meanings that its index hides. */
  const hidden: [string, Definition | undefined][][] = [[]];
  for (let index = rangeWords.size > 0 ? tokens.length - 1 : -1; index >= 0; index--) {
    const [token, next] = [tokens[index] as Token, tokens[index + 1]];
    if (bracketChange(token) < 0) hidden.push([]);
    if (bracketChange(token) > 0) for (const [name, outer] of hidden.pop() ?? []) inForce.set(name, outer);
    if (token.key === "for" && rangeWords.has(token) && next?.kind === "word") {
      const definition = {
        ...define(next, "local", line),
        head: joinSpans(token.span, next.span),
        lead: emptyAt(token.span.start),
      };
      hidden.at(-1)?.unshift([definition.name, inForce.get(definition.name)]);
      inForce.set(definition.name, definition);
      bound.set(next, definition);
    }
    const definition = inForce.get(nameOf(token));
    if (definition) bound.set(token, definition);
  }
  return bound;
}

type Role = "macro" | "function" | "argument" | "local" | "variable" | "use" | "position";

function roleOf({ kind, tokens, macro, rangeWords }: Line, index: number, depth: number): Role | undefined {
  const token = tokens[index] as Token;
  if (token.kind !== "word") return token.kind === "symbol" ? "position" : undefined;
  const [before, after] = [tokens[index - 1]?.key, tokens[index + 1]?.key];
  if ((index === 0 && startsWithKeyword(kind)) || rangeWords.has(token)) return undefined;
  if (kind === "head") return index === 1 ? "macro" : "argument";
  if (before === "(" && tokens[index - 2]?.key === "mexec") return "macro";
  if (macro && (isUnderscoreSymbol(token.text) || token.key === "rexec")) return undefined;
  if (after === "(" || after === ":") return after === ":" && labelWords.includes(token.key) ? undefined : "function";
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
