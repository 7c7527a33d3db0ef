// TypeScript declarations for an emitted module. ESTree has no types, so these are the one output written as text.
import { canExport, isIdentifierName } from "../../js/module.js";
import type { SourceFile } from "../../source/source-file.js";
import type { CheckedProgram, Definition, Macro } from "../check/program.js";
import { definitionName, functionName } from "./unit.js";

const listType = "readonly number[] | (ArrayBufferView & ArrayLike<number>)";

const batchTypes = [
  "/** One number for all elements, or a number for each. */",
  `type Column = number | ${listType};`,
  "interface MapOutcome {",
  "  /** NaN for each element that failed. */",
  "  readonly results: Float64Array;",
  "  /** The errors of the first 10,000 elements that failed, in order. */",
  "  readonly errors: (Error & { readonly code: string; readonly reason: string; readonly element: number })[];",
  "  /** How many elements failed. */",
  "  readonly failed: number;",
  "}",
  "",
];

export function generateTypes(program: CheckedProgram, { batch = false } = {}): string {
  const macros = [...program.macros.values()];
  const variables = new Set<string>();
  for (const statement of program.statements) {
    if (statement.target && program.listStatements.has(statement)) variables.delete(statement.target.text);
    else if (statement.target) variables.add(statement.target.text);
  }
  const onList = program.listStatements.size > 0 ? "; onList?: (label: string, list: readonly number[]) => void" : "";
  const functions = [...program.functions.values()];
  const exports = [...macros, ...functions].filter(({ name }) => canExport(name));
  const members = (table: string, all: readonly (Macro | Definition)[]): string[] => [
    `  readonly ${table}: {`,
    ...all.flatMap((each) => [
      ...docComment(each, program.file).map((line) => `    ${line}`),
      `    readonly ${JSON.stringify(each.name)}: typeof ${declaredName(each)};`,
    ]),
    "  };",
  ];
  const lines = [
    ...(batch ? batchTypes : []),
    ...macros.flatMap((macro) => declareMacro(macro, program.file, { batch })),
    ...functions.flatMap((definition) => declareFunction(definition, program.file)),
    `export {${exports.map((each) => `\n  ${declaredName(each)} as ${each.name},`).join("")}\n};`,
    "",
    "declare const program: {",
    ...members("macros", macros),
    ...(functions.length > 0 ? members("functions", functions) : []),
    "  /** Runs the file's statements, and returns its variables. */",
    `  run(options?: { onResult?: (label: string, value: number) => void${onList} }): {`,
    ...[...variables].map((name) => `    ${JSON.stringify(name)}: number;`),
    "  };",
    "};",
    "export default program;",
  ];
  return `${lines.join("\n")}\n`;
}

function declaredName(declared: Macro | Definition): string {
  return ("kind" in declared ? definitionName(declared) : functionName(declared)).name;
}

function declareFunction(definition: Definition, file: SourceFile): string[] {
  const { parameters } = definition;
  const typed = labelsOf({ parameters, arity: parameters.length }, []).map(
    (label, index) => `${label}: ${parameters[index]?.isList ? listType : "number"}`,
  );
  return [
    ...docComment(definition, file),
    `declare function ${declaredName(definition)}(${typed.join(", ")}): number;`,
    "",
  ];
}

function declareMacro(macro: Macro, file: SourceFile, { batch }: { batch: boolean }): string[] {
  const { name } = functionName(macro);
  const labels = labelsOf(macro, ["stop", "results"]);
  const parameters = (type: string): string =>
    [
      `stop: ${type}`,
      ...labels.map((label, index) => `${label}: ${macro.parameters[index]?.isList ? listType : type}`),
    ].join(", ");
  const columns = macro.variables.map((variable) => `readonly ${JSON.stringify(variable.name.text)}: Float64Array`);
  const table = [
    "    readonly state: Float64Array;",
    `    readonly variables: {${columns.map((column) => ` ${column};`).join("")} };`,
    "  };",
  ];
  const map = [
    `declare namespace ${name} {`,
    "  /** Runs the macro for each element of the arrays among the arguments, which must be of one length. */",
    `  function map(${parameters("Column")}): Float64Array;`,
    "  /** Like `map`, but fills and returns `results`, which must have a place for each element. */",
    `  function mapInto<Results extends Float64Array>(results: Results, ${parameters("Column")}): Results;`,
    "  /** Like `map`, but goes on after an element that fails. */",
    `  function tryMap(${parameters("Column")}): MapOutcome;`,
    "  /** The state after each iteration. For a recursion, each level's result, innermost first. */",
    `  function sequence(${parameters("number")}): Float64Array;`,
    "  /** The `sequence`, with each variable beside it. */",
    `  function table(${parameters("number")}): {`,
    ...table,
    "  /** Like `map`, with each element's final variables beside its result. */",
    `  function mapTable(${parameters("Column")}): {`,
    ...table,
    "}",
  ];
  return [
    ...docComment(macro, file),
    `declare function ${name}(${parameters("number")}): number;`,
    ...(batch ? map : []),
    "",
  ];
}

const reservedWords: ReadonlySet<string> = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

/** The parameters' own names, changed only as far as TypeScript demands. */
function labelsOf({ arity, parameters }: Pick<Macro, "arity" | "parameters">, others: readonly string[]): string[] {
  const taken = new Set(others);
  return Array.from({ length: arity }, (_, index) => {
    const name = parameters[index]?.name.text;
    let label = name && isIdentifierName(name) ? name : `x${index + 1}`;
    while (taken.has(label) || reservedWords.has(label)) label += "_";
    taken.add(label);
    return label;
  });
}

const wholeLineComment = /^\s*(?:#+|\/\/+) ?(.*)$/;
const trailingComment = /(?:#+|\/\/+) ?(.*)$/;

/** The comment lines right above the macro or function or, without any, the comment beside its name. */
function docComment(macro: Macro | Definition, file: SourceFile): string[] {
  const { line } = file.locate(macro.span.start);
  const texts: string[] = [];
  for (let above = line - 1; above >= 1; above--) {
    const text = wholeLineComment.exec(file.lineText(above))?.[1];
    if (text === undefined) break;
    texts.push(text);
  }
  const beside = trailingComment.exec(file.lineText(line))?.[1];
  if (texts.length === 0 && beside) texts.push(beside);
  if (texts.length === 0) return [];
  return ["/**", ...texts.reverse().map((text) => ` * ${asDocText(text)}`.trimEnd()), " */"];
}

/** Keeps the text from ending its comment, and a counter like `@0` from being read as a tag. */
function asDocText(text: string): string {
  const quoteCounter = (match: string): string => (match.startsWith("@") ? `\`${match}\`` : match);
  return text.replaceAll("*/", "*\\/").replace(/`[^`]*`|(?<=^|\s)@\d+/g, quoteCounter);
}
