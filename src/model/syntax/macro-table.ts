// Takes macros, parameters and scenarios out of the token list, before anything is expanded or parsed.
import type { ProblemLog } from "../../source/problem.js";
import type { SourceFile } from "../../source/source-file.js";
import { closestTo, replacement } from "../../source/wording.js";
import { rangeViolation } from "../runtime/study/option-values.js";
import * as problems from "./problems.js";
import { hasLoop } from "./repetition/forms.js";
import { joinPlaces, type Line, lineAt, type Token } from "./token.js";
import { declarationWords, plantDeclarationWords, reservedWords } from "./words.js";

export interface MacroText {
  readonly tokens: readonly Token[];
  readonly text: string;
}

export interface Macro extends MacroText {
  readonly name: Token;
  readonly isParameter: boolean;
  readonly range?: readonly [low: number, high: number];
  readonly hasRealRange?: boolean;
  /** Set if its definition has a mistake, so that its text is in doubt. */
  readonly isBroken?: boolean;
}

export interface Scenario {
  readonly name: Token;
  readonly texts: ReadonlyMap<Macro, MacroText>;
}

export interface MacroTable {
  /** By folded name, in the order of declaration. */
  readonly macros: ReadonlyMap<string, Macro>;
  readonly scenarios: readonly Scenario[];
  /** As they are written, those with mistakes too. */
  readonly definitions: readonly TextDefinition[];
  /** All other tokens. */
  readonly rest: readonly Token[];
  /** Only in a model that has a `for` does `{` join a name. Elsewhere `WAIT T{ ... }` is a wait and then a block. */
  readonly hasLoops: boolean;
}

const textKeywords = new Set(["macro", "parameter", "scenario"]);

/** A macro, a parameter or a scenario. */
export interface TextDefinition {
  /** The keyword, the name, and the rest of their line. */
  readonly head: readonly [Token, Token, ...Token[]];
  /** Undefined if it is one line. */
  readonly body: readonly Line[] | undefined;
  readonly closer: Line | undefined;
  /** The text that it gives to its name or, in a scenario, to each parameter. */
  readonly texts: readonly (readonly Token[])[];
}

export function extractMacros(tokens: readonly Token[], file: SourceFile, log: ProblemLog): MacroTable {
  const macros = new Map<string, Macro>();
  const definitions: TextDefinition[] = [];
  const rest: Token[] = [];
  for (let index = 0; index < tokens.length; ) {
    const token = tokens[index] as Token;
    const head = token.startsLine && textKeywords.has(token.key) ? lineAt(tokens, index) : undefined;
    if (!head || !isDefinition(head)) {
      rest.push(token);
      index++;
      continue;
    }
    const [keyword, name, next] = head;
    const isBlock = keyword.key === "scenario" || (keyword.key === "macro" && !next);
    const isMalformed = isBlock ? next !== undefined : next?.key !== "=";
    if (isMalformed) {
      const wanted = isBlock ? "the end of the line" : "`=`";
      const problem = next ? problems.unexpectedToken(next, wanted) : problems.unfinishedLine(wanted, name.span);
      const suggestion = `\`for\` does not repeat a ${keyword.key}; write each one out, or use an array`;
      log.report(next?.key === "{" ? { ...problem, suggestion } : problem);
    }
    const { body, closer } =
      isBlock || (isMalformed && closerOf(tokens, index))
        ? readBlock(tokens, index, log)
        : { body: undefined, closer: undefined };
    index += (body ?? []).reduce((count, line) => count + line.length, head.length + (closer?.length ?? 0));
    if (keyword.key === "scenario") {
      definitions.push({ head, body, closer, texts: (body ?? []).map((line) => line.slice(2)) });
      continue;
    }
    const text = body?.flat() ?? head.slice(isMalformed ? 2 : 3);
    const macro =
      keyword.key === "parameter"
        ? readParameter(name, text, file, log)
        : { name, isParameter: false, ...textOf(text, file) };
    definitions.push({ head, body, closer, texts: [macro.tokens] });
    const earlier = macros.get(name.key);
    const isBroken = isMalformed || (isBlock && !closer);
    if (earlier) log.report(problems.duplicateName(name, earlier.name.span));
    else if (reservedWords.has(name.key)) log.report(problems.reservedName(name));
    else macros.set(name.key, isBroken ? { ...macro, isBroken } : macro);
  }
  const names = new Map<string, Token>();
  const scenarios = definitions.flatMap(({ head: [keyword, name], body = [] }) => {
    if (keyword.key !== "scenario") return [];
    const earlier = names.get(name.key);
    if (earlier) log.report(problems.duplicateName(name, earlier.span));
    names.set(name.key, name);
    return { name, texts: readScenario(body, { macros, rest }, file, log) };
  });
  const hasLoops = hasLoop(rest) || [...macros.values()].some((macro) => hasLoop(macro.tokens));
  return { macros, scenarios, definitions, rest, hasLoops };
}

/** Any element may be called `Scenario`, and begin a line: `Scenario MOD 2`, or `Scenario to Mill`. */
function isDefinition(line: Line): line is TextDefinition["head"] {
  const [keyword, name, next] = line;
  if (!textKeywords.has(keyword.key) || name?.kind !== "word") return false;
  if (next?.key === "=") return true;
  return name.key === "to" ? !next : !["mod", "and", "or", "then", "else", "do", "for"].includes(name.key);
}

/** Where the closer is, of the block whose keyword is at `head`. */
function closerOf(tokens: readonly Token[], head: number): number | undefined {
  const { key: keyword } = tokens[head] as Token;
  const closer = `end_${keyword}`;
  for (let index = head + 1; index < tokens.length; index++) {
    const { key, startsLine } = tokens[index] as Token;
    if (startsLine && key === closer) return index;
    if (startsLine && key === keyword && isDefinition(lineAt(tokens, index))) break;
  }
  return undefined;
}

/** A block that is never closed runs up to the next line that seems to begin or end something else. */
function readBlock(tokens: readonly Token[], head: number, log: ProblemLog): Pick<TextDefinition, "body" | "closer"> {
  const keyword = tokens[head] as Token;
  const end = closerOf(tokens, head);
  const body: Line[] = [];
  let index = head + lineAt(tokens, head).length;
  let line = lineAt(tokens, index);
  while (end === undefined ? !isBoundary(line) : index < end) {
    body.push(line);
    index += line.length;
    line = lineAt(tokens, index);
  }
  if (end !== undefined) {
    if (line[1]) log.report(problems.unexpectedToken(line[1], "the end of the line"));
    return { body, closer: line };
  }
  const wanted = `end_${keyword.key}`;
  const problem = problems.unclosed(keyword, wanted, tokens[index - 1]?.span);
  const isMisspelt = closestTo(line.map(({ key }) => key).join("_"), [wanted]) !== undefined;
  const fixes = isMisspelt ? replacement(joinPlaces(line[0].span, (line.at(-1) as Token).span), wanted) : problem.fixes;
  log.report({ ...problem, fixes });
  return { body, closer: isMisspelt ? line : undefined };
}

function isBoundary(line: Line): boolean {
  const [{ kind, key }, second] = line;
  if (
    kind === "end" ||
    (/^end_?[a-z]{4}/.test(key) && !second) ||
    (key === "end" && second?.kind === "word" && !reservedWords.has(second.key))
  )
    return true;
  const isKeyword = declarationWords.has(key) || plantDeclarationWords.has(key) || key === "routing";
  return isKeyword ? second?.kind !== "symbol" && (second !== undefined || key !== "warmup") : isDefinition(line);
}

/** Whether the parameter that a scenario's line sets has a misspelt keyword, which is reported where that stands. */
function setsLostParameter({ key }: Token, { macros, rest }: Pick<MacroTable, "macros" | "rest">): boolean {
  const isItsKeyword = (token: Token, index: number): boolean =>
    token.startsLine && rest[index + 1]?.key === key && closestTo(token.key, ["parameter"]) !== undefined;
  return !macros.has(key) && rest.some(isItsKeyword);
}

function textOf(tokens: readonly Token[], file: SourceFile): MacroText {
  const [first] = tokens;
  const last = tokens.at(-1);
  const written = first && last ? file.slice(joinPlaces(first.span, last.span)) : "";
  return { tokens, text: numeralOf(tokens) ?? written };
}

/** The text of tokens that are one number, with or without a minus sign. */
export function numeralOf(tokens: readonly Token[]): string | undefined {
  const isNegative = tokens[0]?.key === "-";
  const digits = tokens.length === (isNegative ? 2 : 1) ? tokens.at(-1) : undefined;
  return digits?.kind === "number" ? (isNegative ? "-" : "") + digits.text : undefined;
}

function readParameter(name: Token, tokens: readonly Token[], file: SourceFile, log: ProblemLog): Macro {
  const from = tokens.findLastIndex(({ key }) => key === "from");
  const to = tokens.findLastIndex(({ key }) => key === "to");
  if (from < 1 || (to < from && tokens[from + 1]?.kind !== "number")) {
    return { name, isParameter: true, ...textOf(tokens, file) };
  }
  const text = textOf(tokens.slice(0, from), file);
  const [low, high] = [numeralOf(tokens.slice(from + 1, to)), numeralOf(tokens.slice(to + 1))];
  if (low === undefined || high === undefined) {
    log.report(problems.parameterOutOfRange("A range is `from NUMBER to NUMBER`.", (tokens[from] as Token).span));
    return { name, isParameter: true, ...text };
  }
  const hasRealRange = low.includes(".") || high.includes(".");
  const parameter: Macro = { name, isParameter: true, range: [Number(low), Number(high)], hasRealRange, ...text };
  checkRange(parameter, text, name, log);
  return parameter;
}

function checkRange({ name, range }: Macro, { text, tokens }: MacroText, mention: Token, log: ProblemLog): void {
  const violation = range && rangeViolation({ name: name.text, range }, text);
  if (violation) log.report(problems.parameterOutOfRange(violation, (tokens[0] ?? mention).span));
}

function readScenario(
  body: readonly Line[],
  { macros, rest }: Pick<MacroTable, "macros" | "rest">,
  file: SourceFile,
  log: ProblemLog,
): Scenario["texts"] {
  const texts = new Map<Macro, MacroText>();
  for (const [name, equals, ...tokens] of body) {
    const parameter = macros.get(name.key);
    if (log.isFull || setsLostParameter(name, { macros, rest })) continue;
    if (!parameter?.isParameter) {
      const known = [...macros.values()].flatMap((macro) => (macro.isParameter ? macro.name.text : []));
      log.report(problems.unknownParameter(name, known));
    } else if (equals?.key !== "=") {
      log.report(equals ? problems.unexpectedToken(equals, "`=`") : problems.unfinishedLine("`=`", name.span));
    } else if (texts.has(parameter)) {
      log.report(problems.repeatedClause(name));
    } else {
      const text = textOf(tokens, file);
      checkRange(parameter, text, name, log);
      texts.set(parameter, text);
    }
  }
  return texts;
}
