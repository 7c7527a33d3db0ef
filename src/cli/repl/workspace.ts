import { compile } from "../../macro/compile.js";
import type { Program } from "../../macro/interface.js";
import type { CompileOptions } from "../../macro/options.js";
import { printMacros } from "../../macro/print-macros.js";
import { parse } from "../../macro/syntax/parse.js";
import { type MacroDefinition, valuesOf, walk } from "../../macro/syntax/tree.js";
import { formatDiagnostic } from "../../source/diagnostic.js";
import { ProblemLog } from "../../source/problem.js";
import { unreadableFile } from "../../source/readable.js";
import { SourceFile } from "../../source/source-file.js";
import { formatNumber } from "../../source/wording.js";
import { formatValue, noteIfInexact } from "../values.js";
import { type Excerpt, Patchwork, whole } from "./patchwork.js";

type Value = number | readonly number[];

interface StoredMacro extends Excerpt {
  readonly callees: readonly string[];
}

/** The macros and variables of a session. It is immutable, so an entry that fails or is interrupted changes nothing. */
export class Workspace {
  constructor(
    readonly options: CompileOptions,
    readonly macros: ReadonlyMap<string, StoredMacro> = new Map(),
    readonly variables: ReadonlyMap<string, Value> = new Map(),
  ) {}

  /** Defines an entry's macros, in place of any of the same names, and runs its statements. */
  enter(entry: SourceFile, print: (line: string) => void): Workspace {
    // Its mistakes are reported below, where the whole workspace is compiled.
    const tree = parse(unreadableFile(entry) ? "" : entry.text, new ProblemLog(), this.variables.keys());
    const defined = new Map(tree.macros.map((macro) => [macro.name.text, store(macro, entry)]));
    const kept = [...this.macros].filter(([name]) => !defined.has(name)).map(([, macro]) => macro);
    const assignments = [...this.variables].map(([name, value]) => `${name} = ${formatValue(value, spell)}\n`);
    const patchwork = new Patchwork([whole(new SourceFile(assignments.join(""))), ...kept, whole(entry)]);

    const variables = new Map(this.variables);
    patchwork.relocating(() => {
      const program = compile(patchwork.text, this.options);
      for (const warning of program.warnings) {
        if (patchwork.fileAt(warning.line) === entry) console.error(formatDiagnostic(patchwork.relocate(warning)));
      }
      const shown: Value[] = [];
      let position = -assignments.length;
      const take = (label: string, value: Value): void => {
        const statement = tree.statements[position++];
        // Those before the entry's own only restore the variables.
        if (!statement) return;
        if (statement.target) variables.set(label, value);
        shown.push(value);
        const isLabelled = statement.target || tree.statements.length > 1;
        print(isLabelled ? `${label} = ${formatValue(value)}` : formatValue(value));
      };
      program.run({ onResult: take, onList: take });
      noteIfInexact(shown.flat());
    });
    for (const name of defined.keys()) print(`${this.macros.has(name) ? "redefined" : "defined"} ${name}`);
    return new Workspace(this.options, new Map([...this.macros, ...defined]), variables);
  }

  /** Whether the text ends inside a macro. */
  leavesMacroOpen(text: string): boolean {
    const log = new ProblemLog();
    parse(text, log, this.variables.keys());
    return log.problems.some(({ code }) => code === "unterminated-macro");
  }

  /** Compiles one macro with those that it calls, for `use` to run. */
  inspect<Result>(name: string, use: (program: Program) => Result): Result {
    const patchwork = this.#withCallees(name);
    return patchwork.relocating(() => use(compile(patchwork.text, this.options)));
  }

  /** The JavaScript of one macro, and of those that it calls. */
  codeOf(name: string): string {
    return printMacros(this.#withCallees(name).text, this.options);
  }

  #withCallees(name: string): Patchwork {
    const names = new Set([name]);
    for (const each of names) for (const callee of this.macros.get(each)?.callees ?? []) names.add(callee);
    return new Patchwork([...names].flatMap((each) => this.macros.get(each) ?? []));
  }
}

function store(macro: MacroDefinition, file: SourceFile): StoredMacro {
  const callees: string[] = [];
  for (const value of valuesOf(macro)) {
    walk(value, (node) => {
      if (node.kind === "mexec") callees.push(node.macro.text);
    });
  }
  return { file, span: macro.span, callees };
}

/** An expression for exactly this double. */
function spell(value: number): string {
  return Number.isFinite(value) ? formatNumber(value) : `${Math.sign(value) || 0} / 0`;
}
