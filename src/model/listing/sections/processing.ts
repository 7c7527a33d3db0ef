// Writes process records.

import { refuse } from "../../../source/problem.js";
import type { Token } from "../../syntax/token.js";
import { type Cell, part, reworded } from "../layout/line.js";
import { meaningOf, phraseLength, says } from "../layout/phrases.js";
import { groupLines } from "../layout/records.js";
import * as problems from "../problems.js";
import type { Piece, Writer } from "../writer.js";
import { clause, expressionIn, logicIn, nameIn, numberIn, splitAtCommas, tokensIn, tokensOfLogic } from "./cells.js";
import type { Converter } from "./conversion.js";
import { type Process, type Routing, readProcess, readProcessTable } from "./process-rows.js";

export const convertProcessing: Converter = (section, { out, log }) => {
  const { table, starts } = readProcessTable(section, log);
  const aliases = new Map<string, Cell>();
  for (const { notes, lines } of groupLines(table)) {
    out.notes(notes);
    const [head, ...rest] = lines;
    if (head) log.attempt(() => writeProcess(withAliases(readProcess([head, ...rest], starts), aliases), out));
  }
  for (const [alias, entity] of aliases) out.line(`macro ${alias} = `, entity);
};

/** A line that starts `Macro to` would define a macro, so an output of such a name is written through one. */
function withAliases(process: Process, aliases: Map<string, Cell>): Process {
  const routings = process.routings.map((routing) => {
    const { output } = routing;
    if (!says(output, "macro|parameter|scenario")) return routing;
    const alias = `the_entity_${output.text.toLowerCase()}`;
    aliases.set(alias, output);
    return { ...routing, output: reworded(output, alias) };
  });
  return { ...process, routings };
}

function writeProcess({ entity, location, operation, routings }: Process, out: Writer): void {
  const [first] = routings;
  if (first && !first.block.text) refuse(problems.emptyCell("a block number", first.output.span));
  out.block("process", [" ", entity, " at ", location], () => {
    out.logic(logicIn([{ logic: operation }]));
    for (const routing of routings) writeRouting(routing, out);
  });
}

function writeRouting({ block, output, destination, rule: ruleCell, move }: Routing, out: Writer): void {
  const { rule, quantity } = readRule(ruleCell);
  if (block.text) {
    const number = part(block, 0, block.text.search(/\D|$/));
    out.line("routing ", number, clause("quantity", quantity, "1"), block.text.endsWith("*") && " new");
  } else if (quantity.text && quantity.text !== "1") {
    refuse(problems.unsupported("A quantity on a later line of a routing block", quantity.span));
  }
  const [place = destination, priority, surplus] = splitAtCommas(destination);
  if (surplus) refuse(problems.notName(destination));
  const target = /^loc ?\(/i.test(place.text) ? expressionIn(place) : nameIn(place, "a destination");
  const head: Piece = [output, " to ", target, priority && [", ", expressionIn(priority)], rule && [" ", rule]];

  const [opener] = tokensOfLogic(move);
  if (!opener) {
    out.indented(1, head);
    out.logic(move, 2);
  } else if (move.length === 1 && opener.key === "move") {
    out.indented(1, head, " do ", move);
  } else {
    out.indented(1, head, " do BEGIN");
    out.logic(move, 2);
    out.indented(1, "END");
  }
}

const namedRules = {
  FIRST: "FIRST",
  MOST: "MOST",
  TURN: "TURN|BY TURN",
  RANDOM: "RANDOM",
  LU: "LU|LONGEST UNOCCUPIED",
  FULL: "FULL|UNTIL FULL",
  EMPTY: "EMPTY|IF EMPTY",
  JOIN: "JOIN",
  LOAD: "LOAD",
  SEND: "SEND",
  CONT: "CONT|CONTINUE",
  ALT: "ALT|ALTERNATE",
  BACKUP: "BACKUP",
  DEP: "DEP|DEPENDENT",
};

const ruleWords = Object.values(namedRules).join("|");

/** The cell holds a rule, a condition or a probability, and then the quantity, perhaps after a comma. */
function readRule(cell: Cell): { rule: Cell | undefined; quantity: Cell } {
  const named = phraseLength(cell.text.replace(",", " "), ruleWords);
  const probability = /^\d+,\d+(?=,?\s)|^0,\d+$/.exec(cell.text)?.[0].length;
  const isCondition = /^if empty\s*[-+*/=<>]/i.test(cell.text);
  const length = (!isCondition && named) || probability || expressionLength(tokensIn(cell));
  const rule = part(cell, 0, length);
  const rest = part(cell, length);
  const quantity = rest.text.startsWith(",") ? part(rest, 1) : rest;
  const name = meaningOf(rule, namedRules);
  return { rule: name ? reworded(rule, name) : length > 0 ? numberIn(rule, "a rule") : undefined, quantity };
}

const operatorWords: ReadonlySet<string> = new Set(["if", "and", "or", "not", "mod"]);

/**
 * The quantity follows a comma outside brackets, or else the last place where one operand follows another. Two words
 * in a row may also be one name that has lost an accented letter.
 */
function expressionLength(tokens: readonly Token[]): number {
  let depth = 0;
  let end = 0;
  let lastBreak: number | undefined;
  let isAfterOperand = false;
  for (const [index, { kind, key, span }] of tokens.entries()) {
    if (depth === 0 && key === ",") return end;
    const isOperand = kind !== "symbol" && !operatorWords.has(key);
    const isAfterWord = ["word", "invalid"].includes(tokens[index - 1]?.kind ?? "");
    const continuesName = isAfterWord && kind !== "number" && (span.start === end || index < tokens.length - 1);
    if (depth === 0 && isAfterOperand && (isOperand || key === "(") && !continuesName) lastBreak = end;
    if (key === "(" || key === "[") depth++;
    if (key === ")" || key === "]") depth--;
    isAfterOperand = isOperand || key === ")" || key === "]";
    end = span.end;
  }
  return lastBreak ?? end;
}
