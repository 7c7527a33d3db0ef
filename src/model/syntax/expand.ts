// Expands the macros of a model and its `for` lines, and settles which parameters can be set without the compiler.
import { ProblemLog } from "../../source/problem.js";
import type { ParameterDefinition } from "../runtime/run/definition.js";
import type { ParameterTexts } from "../runtime/study/settings.js";
import { type Body, Expander } from "./expander.js";
import type { MacroTable } from "./macro-table.js";
import { Repeater } from "./repetition/repeater.js";
import { amend, type Token } from "./token.js";

export interface Expanded {
  readonly tokens: readonly Token[];
  readonly parameters: readonly ParameterDefinition[];
  /** By folded name, each with the text that it was given. Names with braces are worked out, as far as they need no counter. */
  readonly macros: ReadonlyMap<string, Pick<Body, "macro" | "tokens">>;
  /** The names that text which could not be expanded may have declared. */
  readonly lostNames: readonly Token[];
}

/** `isFunction` tells the built-in names, which are not macros when a `(` follows. */
export function expandMacros(
  table: MacroTable,
  texts: ParameterTexts,
  isFunction: (key: string) => boolean,
  log: ProblemLog,
): Expanded {
  const expander = new (table.hasLoops ? Repeater : Expander)(table, texts, isFunction, log);
  const { tokens, unsigned, pinned } = settleSlots(expander.expand(table.rest));
  // The mistakes in a macro are reported where it is used.
  const aside = table.hasLoops ? new Repeater(table, texts, isFunction, new ProblemLog()) : undefined;
  const macros = aside ? withNames(aside, table.rest.at(-1) as Token) : expander.bodies;
  const bodies = [...expander.bodies.values()].filter(({ macro }) => macro.isParameter);
  const parameters = bodies.map(({ macro: { name, range, hasRealRange }, text, slot }, index): ParameterDefinition => {
    const isPinned = pinned.has(index) || expander.pinned.has(index) || aside?.pinned.has(index);
    const kind = slot === undefined || isPinned ? "none" : unsigned.has(index) ? "unsigned" : "any";
    return { name: name.text, text, slot: kind, ...(range && { range }), ...(hasRealRange && { hasRealRange }) };
  });
  return { tokens, parameters, macros, lostNames: expander.lostNames() };
}

/** Enough for a list of resources, which is what these texts are searched for. */
const maxTokensAside = 10_000;

function withNames(repeater: Repeater, end: Token): Expanded["macros"] {
  const textOf = ({ tokens }: Body): readonly Token[] =>
    tokens.some(({ key }) => key === "{") ? repeater.expand([...tokens, end], maxTokensAside).slice(0, -1) : tokens;
  return new Map(Array.from(repeater.bodies, ([key, body]) => [key, { macro: body.macro, tokens: textOf(body) }]));
}

/**
 * Finds where a slot would differ from substituted text. `-2 ** 2` is not `(-2) ** 2`, a minus sign that starts a
 * line continues the line before, and the number of a routing block is needed at compile time.
 */
function settleSlots(expanded: readonly Token[]): { tokens: Token[]; unsigned: Set<number>; pinned: Set<number> } {
  const unsigned = new Set<number>();
  const pinned = new Set<number>();
  const tokens: Token[] = [];
  expanded.forEach((token, index) => {
    const { parameter, startsLine, text, span } = token;
    const isLoose = parameter !== undefined && (startsLine || expanded[index + 1]?.key === "**");
    const isSplit = isLoose && text.startsWith("-");
    if (isLoose) unsigned.add(parameter);
    if (parameter !== undefined && (isSplit || expanded[index - 1]?.key === "routing")) pinned.add(parameter);
    if (isSplit) tokens.push({ kind: "symbol", key: "-", text: "-", span, startsLine });
    tokens.push(isSplit ? amend(token, { text: text.slice(1), startsLine: false, parameter: undefined }) : token);
  });
  return { tokens, unsigned, pinned };
}
