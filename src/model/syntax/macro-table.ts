// Takes macros, parameters and scenarios out of the token list, before anything is expanded or parsed.
import type { ProblemLog } from "../../source/problem.js";
import type { SourceFile } from "../../source/source-file.js";
import { rangeViolation } from "../runtime/study/option-values.js";
import * as problems from "./problems.js";
import { joinPlaces, type Token } from "./token.js";
import { reservedWords } from "./words.js";

export interface MacroText {
  readonly tokens: readonly Token[];
  readonly text: string;
}

export interface Macro extends MacroText {
  readonly name: Token;
  readonly isParameter: boolean;
  readonly range?: readonly [low: number, high: number];
  readonly hasRealRange?: boolean;
}

export interface Scenario {
  readonly name: Token;
  readonly texts: ReadonlyMap<Macro, MacroText>;
}

export interface MacroTable {
  /** By folded name, in the order of declaration. */
  readonly macros: ReadonlyMap<string, Macro>;
  readonly scenarios: readonly Scenario[];
  /** All other tokens. */
  readonly rest: readonly Token[];
}

type Line = readonly [Token, ...Token[]];

export function extractMacros(tokens: readonly Token[], file: SourceFile, log: ProblemLog): MacroTable {
  const lines = splitLines(tokens);
  const macros = new Map<string, Macro>();
  const scenarioBlocks: { name: Token; body: readonly Line[] }[] = [];
  const rest: Line[] = [];
  for (let index = 0; index < lines.length && !log.isFull; index++) {
    const line = lines[index] as Line;
    const [keyword, name, next] = line;
    if (!name || !isDefinition(line)) {
      rest.push(line);
      continue;
    }
    const isBlock = keyword.key === "scenario" || (keyword.key === "macro" && !next);
    if (isBlock ? next : next?.key !== "=") {
      const wanted = isBlock ? "the end of the line" : "`=`";
      log.report(next ? problems.unexpectedToken(next, wanted) : problems.unfinishedLine(wanted, name.span));
    }
    const body = isBlock ? blockBody(lines, index, log) : undefined;
    if (body) index += body.length + 1;
    if (keyword.key === "scenario") {
      scenarioBlocks.push({ name, body: body ?? [] });
      continue;
    }
    const earlier = macros.get(name.key);
    if (earlier) log.report(problems.duplicateName(name, earlier.name.span));
    else if (reservedWords.has(name.key)) log.report(problems.reservedName(name));
    else if (keyword.key === "parameter") macros.set(name.key, readParameter(name, line.slice(3), file, log));
    else macros.set(name.key, { name, isParameter: false, ...textOf(body?.flat() ?? line.slice(3), file) });
  }
  const names = new Map<string, Token>();
  const scenarios = scenarioBlocks.map(({ name, body }) => {
    const earlier = names.get(name.key);
    if (earlier) log.report(problems.duplicateName(name, earlier.span));
    names.set(name.key, name);
    return { name, texts: readScenario(body, macros, file, log) };
  });
  return { macros, scenarios, rest: rest.flat() };
}

/** Any element may be called `Scenario`, and begin a line: `Scenario MOD 2`, or `Scenario to Mill`. */
function isDefinition([keyword, name, next]: Line): boolean {
  if (!["macro", "parameter", "scenario"].includes(keyword.key) || name?.kind !== "word") return false;
  if (next?.key === "=") return true;
  return name.key === "to" ? !next : !["mod", "and", "or", "then", "else", "do", "for"].includes(name.key);
}

function splitLines(tokens: readonly Token[]): Line[] {
  const lines: [Token, ...Token[]][] = [];
  for (const token of tokens) {
    if (token.startsLine) lines.push([token]);
    else lines.at(-1)?.push(token);
  }
  return lines;
}

function blockBody(lines: readonly Line[], head: number, log: ProblemLog): Line[] | undefined {
  const [keyword] = lines[head] as Line;
  const closer = `end_${keyword.key}`;
  for (let index = head + 1; index < lines.length; index++) {
    const [first, second] = lines[index] as Line;
    if (first.key === keyword.key && isDefinition(lines[index] as Line)) break;
    if (first.key !== closer) continue;
    if (second) log.report(problems.unexpectedToken(second, "the end of the line"));
    return lines.slice(head + 1, index);
  }
  log.report(problems.unclosed(keyword, closer));
  return undefined;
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
  macros: MacroTable["macros"],
  file: SourceFile,
  log: ProblemLog,
): Scenario["texts"] {
  const texts = new Map<Macro, MacroText>();
  for (const [name, equals, ...tokens] of body) {
    const parameter = macros.get(name.key);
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
