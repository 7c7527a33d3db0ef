// Few words of a model are reserved, so each of the others is coloured only on the kind of line that it belongs to.
import { reservedWords } from "../../model/syntax/words.js";
import { closers, declarations } from "../../service/model/glossary/declarations.js";
import { functions } from "../../service/model/glossary/functions.js";
import { type Declaration, type Keyword, timeUnits } from "../../service/model/glossary/keyword.js";
import { repetition } from "../../service/model/glossary/repetition.js";
import { operators, routingHead, routingLine, statements } from "../../service/model/glossary/statements.js";
import { wordsAfter } from "../../service/model/glossary/vocabulary.js";
import { anyOf, captures, finish, lineComments, name, number, plainName, type Rule } from "./patterns.js";

const notAssigned = String.raw`(?!\s*[=\[:]|\{)`;
/** After the end of a value, where an operand cannot stand. */
const afterValue = String.raw`(?<=[\w)\]"])(?<!(?i:\bwait|\bfor|\bthen|\belse|\binc|\bdec|\bif|\band|\bor))\s*`;
const logic: Rule = { include: "#logic" };

const unit = anyOf(timeUnits.keys()) + notAssigned;
const clocks = [...functions].flatMap(([key, { form }]) => (form.includes("timeUnit") ? key : []));

/** The `Stop` of `Stop{k}` is no keyword. */
const stem: Rule = { match: String.raw`(?!${anyOf(["then", "else", "do", "begin"])})${name}(?=\{)` };
const anyName = String.raw`${name}(?:\{[^}]*\}\w*)*`;

const expression: readonly Rule[] = [
  stem,
  ...lineComments,
  { name: "comment.block", begin: String.raw`/\*`, end: String.raw`\*/` },
  {
    name: "string.quoted.double",
    begin: '"',
    end: '"|$',
    patterns: [{ name: "constant.character.escape", match: String.raw`\\[nt"\\]` }],
  },
  { name: "string.quoted.double", begin: "[\u201C\u201D]", end: '["\u201C\u201D]|$' },
  { match: String.raw`${anyOf(clocks)}\s*\(\s*${unit}`, captures: captures("support.function", "keyword.other.unit") },
  { name: "support.function", match: String.raw`${anyOf(functions.keys())}(?=\s*\()` },
  { name: "keyword.operator.word", match: anyOf([...operators.keys(), "not"]) },
  { name: "constant.language", match: anyOf(["all", "exit", "inf", "infinite"]) },
  { name: "storage.type", match: anyOf(["int", "real"]) },
  { name: "storage.type", match: anyOf([...reservedWords].filter((word) => closers.has(word))) },
  { name: "keyword.control", match: anyOf(reservedWords) },
  // A unit is matched with the value in front of it. Keywords are gone by now, so the `Day` of `DISPLAY Day` is a name.
  { match: String.raw`(${number.match})\s+${unit}`, captures: captures(number.name, "keyword.other.unit") },
  { match: String.raw`(?:[)\]]|${name})\s*${unit}`, captures: captures("keyword.other.unit") },
  { name: "entity.name.function", match: String.raw`${name}(?=\()` },
  number,
  { name: "keyword.operator", match: String.raw`\*\*|<>|[<>]=?|[-+*/@=$^]` },
  plainName,
];

const softStatements = [...statements.keys()].filter((word) => !reservedWords.has(word));
const options = [...statements.values()].flatMap(wordsAfter).filter((word) => !reservedWords.has(word));
const leaders = String.raw`^|(?<=[{:])|(?<=(?i:\bthen|\belse|\bdo|\bbegin))`;

const inLogic: readonly Rule[] = [
  { match: String.raw`^\s*(${name})(?=:(?!\d))`, captures: captures("entity.name.label") },
  { match: String.raw`(?:${leaders})\s*${anyOf(softStatements)}${notAssigned}`, captures: captures("keyword.control") },
  { match: `${afterValue}${anyOf(options)}${notAssigned}`, captures: captures("keyword.control") },
  { include: "#expression" },
];

/** The rest of a line that a keyword begins. */
function line(
  begin: string,
  scopes: readonly string[],
  keyword: Keyword,
  rest: Rule = { include: "#expression" },
): Rule {
  const words = wordsAfter(keyword).filter((word) => word !== "do" && word !== "all" && word !== "exit");
  const takers = [...(keyword.words ?? [])].flatMap(([key, { takes }]) => (takes ? key : []));
  // Where an operand is due, a word of the line's clauses is a name: `arrival Cycle at First`.
  const operand = String.raw`\s+${anyOf(words)}`;
  const clauses = [
    ...(takers.length > 0 ? [{ match: anyOf(takers) + operand, captures: captures("keyword.other") }] : []),
    ...(words.length > 0 ? [{ name: "keyword.other", match: String.raw`${anyOf(words)}(?!\[)` }] : []),
  ];
  const startsWithName = takers.length > 0 && typeof keyword.takes === "object" && "names" in keyword.takes;
  const opensLogic = { begin: anyOf(["do"]), beginCaptures: captures("keyword.control"), end: "$", patterns: [logic] };
  return {
    begin: String.raw`^\s*${begin}${startsWithName ? `(?:${operand})?` : ""}`,
    beginCaptures: captures(...scopes),
    end: "$",
    patterns: [stem, opensLogic, ...clauses, rest],
  };
}

function head(key: string, declaration: Declaration): Rule {
  const { takes } = declaration;
  const rest = key === "macro" ? logic : undefined;
  // `Process = 1` assigns to a variable, and `Arrival to Dock` is a routing line.
  const word = String.raw`${anyOf([key])}(?!\s*[=\[:]|\(|\s+(?i:to)\b)`;
  if (typeof takes !== "object") return line(word, ["storage.type"], declaration, rest);
  if (!("declares" in takes)) return line(String.raw`${word}(?=\s+${name})`, ["storage.type"], declaration, rest);
  const scope = takes.declares === "subroutine" ? "entity.name.function" : "entity.name.type";
  return line(String.raw`${word}\s+(${name})`, ["storage.type", scope], declaration, rest);
}

/** A calendar or a network, whose rows have keywords of their own. */
function table(key: string, declaration: Declaration): Rule {
  const rows = [...(declaration.rows ?? [])].map(([word, row]) => line(anyOf([word]), ["keyword.control"], row));
  return {
    begin: String.raw`^(?=\s*${anyOf([key])}\s+(?!(?i:to)\b)${name})`,
    end: anyOf([`end_${key}`]),
    endCaptures: captures("storage.type"),
    patterns: [...rows, { include: "#heads" }, { include: "#expression" }],
  };
}

const heads: Rule[] = [
  ...[...declarations].map(([key, declaration]) => head(key, declaration)),
  line(String.raw`${anyOf(["for"])}\s+(${name})(?=\s*=)`, ["storage.type", "variable.other.constant"], {
    ...(repetition.get("for") as Keyword),
    words: repetition,
  }),
  { match: String.raw`^\s*${anyOf(["end_for"])}${notAssigned}`, captures: captures("storage.type") },
];
const headings = [...declarations.values()].flatMap(({ body, rows }) =>
  body === "logic" ? [...(rows?.keys() ?? [])] : [],
);

export const sim = finish("sim", {
  patterns: [
    ...[...declarations].flatMap(([key, entry]) => (entry.body === "rows" && entry.rows ? table(key, entry) : [])),
    { include: "#heads" },
    {
      match: String.raw`^\s*${anyOf([...closers.keys(), ...headings])}${notAssigned}`,
      captures: captures("storage.type"),
    },
    line(String.raw`${anyOf(["routing"])}(?=\s+(?!(?i:to)\b)\w)`, ["storage.type"], routingHead),
    line(String.raw`(?=${anyName}\s+(?i:to)\b)(?:${anyOf(["all"])}|${name})`, ["constant.language"], routingLine),
    logic,
  ],
  repository: { heads: { patterns: heads }, logic: { patterns: inLogic }, expression: { patterns: expression } },
});
