// TypeScript declarations for an emitted module. ESTree has no types, so these are the one output written as text.
import { canExport } from "../../js/module.js";
import type { SourceFile } from "../../source/source-file.js";
import type { CheckedProgram, Macro } from "../check/program.js";
import { argumentNames } from "./entry.js";
import { functionName } from "./unit.js";

const batchTypes = [
  "/** One number for all elements, or a number for each. */",
  "type Column = number | readonly number[] | (ArrayBufferView & ArrayLike<number>);",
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
  const variables = new Set(program.statements.flatMap(({ target }) => target?.text ?? []));
  const exports = macros.filter(({ name }) => canExport(name));
  const lines = [
    ...(batch ? batchTypes : []),
    ...macros.flatMap((macro) => declareMacro(macro, program.file, batch)),
    `export {${exports.map((macro) => `\n  ${functionName(macro).name} as ${macro.name},`).join("")}\n};`,
    "",
    "declare const program: {",
    "  readonly macros: {",
    ...macros.flatMap((macro) => [
      ...docComment(macro, program.file).map((line) => `    ${line}`),
      `    readonly ${JSON.stringify(macro.name)}: typeof ${functionName(macro).name};`,
    ]),
    "  };",
    "  /** Runs the file's statements, and returns its variables. */",
    "  run(options?: { onResult?: (label: string, value: number) => void }): {",
    ...[...variables].map((name) => `    ${JSON.stringify(name)}: number;`),
    "  };",
    "};",
    "export default program;",
  ];
  return `${lines.join("\n")}\n`;
}

function declareMacro(macro: Macro, file: SourceFile, batch: boolean): string[] {
  const { name } = functionName(macro);
  const parameters = (type: string): string =>
    [`stop: ${type}`, ...argumentNames(macro).map((argument) => `${argument.name}: ${type}`)].join(", ");
  const map = [
    `declare namespace ${name} {`,
    "  /** Runs the macro for each element of the arrays among the arguments, which must be of one length. */",
    `  function map(${parameters("Column")}): Float64Array;`,
    "  /** Like `map`, but goes on after an element that fails. */",
    `  function tryMap(${parameters("Column")}): MapOutcome;`,
    "}",
  ];
  return [
    ...docComment(macro, file),
    `declare function ${name}(${parameters("number")}): number;`,
    ...(batch ? map : []),
    "",
  ];
}

const wholeLineComment = /^\s*(?:#+|\/\/+) ?(.*)$/;
const trailingComment = /(?:#+|\/\/+) ?(.*)$/;

/** The comment lines right above the macro or, without any, the comment beside its name. */
function docComment(macro: Macro, file: SourceFile): string[] {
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
