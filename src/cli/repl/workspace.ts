import { compile, printMacros } from "../../macro/compile.js";
import type { Program } from "../../macro/interface.js";
import type { CompileOptions } from "../../macro/options.js";
import { parse } from "../../macro/syntax/parse.js";
import { type SyntaxTree, valuesOf, walk } from "../../macro/syntax/tree.js";
import { formatDiagnostic } from "../../source/diagnostic.js";
import { ProblemLog } from "../../source/problem.js";
import { unreadableFile } from "../../source/readable.js";
import { SourceFile } from "../../source/source-file.js";
import { formatNumber, formatValue } from "../../source/wording.js";
import { noteIfInexact } from "../values.js";
import { type Excerpt, Patchwork, whole } from "./patchwork.js";

type Value = number | readonly number[];

type Kind = "macro" | "function" | "constant";

/** A macro, function or constant. */
interface Stored extends Excerpt {
  readonly kind: Kind;
  readonly name: string;
  /** The keys of all that it may need. */
  readonly uses: readonly string[];
}

/** The definitions and variables of a session. It is immutable, so an entry that fails or is interrupted changes nothing. */
export class Workspace {
  constructor(
    readonly options: CompileOptions,
    /** By `keyOf`. A constant comes after those that it reads. */
    readonly stored: ReadonlyMap<string, Stored> = new Map(),
    readonly variables: ReadonlyMap<string, Value> = new Map(),
  ) {}

  /** The names of the macros, of the functions or of the constants; without a `kind`, all. */
  names(kind?: Kind): string[] {
    return [...this.stored.values()].filter((each) => !kind || each.kind === kind).map(({ name }) => name);
  }

  /** The text of each definition of that name. */
  textsOf(name: string): string[] {
    return [...this.stored.values()].filter((each) => each.name === name).map(({ file, span }) => file.slice(span));
  }

  /** Takes an entry's definitions, in place of any of the same names, and runs its statements. */
  enter(entry: SourceFile, print: (line: string) => void): Workspace {
    // Its mistakes are reported below, where the whole workspace is compiled.
    const tree = this.parse(unreadableFile(entry) ? "" : entry.text);
    const defined = definitionsIn(tree, entry);
    const { before, after } = this.#keptAround(defined);
    const variables = new Map([...this.variables].filter(([name]) => !defined.has(keyOf("constant", name))));
    const assignments = [...variables].map(([name, value]) => `${name} = ${formatValue(value, spell)}\n`);
    const restoring = whole(new SourceFile(assignments.join("")));
    const patchwork = new Patchwork([restoring, ...before.values(), whole(entry), ...after.values()]);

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
    for (const [key, { name }] of defined) print(`${this.stored.has(key) ? "redefined" : "defined"} ${name}`);
    const order = [...this.stored].filter(([key, { kind }]) => kind !== "constant" || before.has(key));
    return new Workspace(this.options, new Map([...order, ...defined, ...after]), variables);
  }

  /** What an entry leaves of the definitions. The constants that read one of its own must now come after it. */
  #keptAround(defined: ReadonlyMap<string, Stored>): Record<"before" | "after", Map<string, Stored>> {
    const before = new Map<string, Stored>();
    const after = new Map<string, Stored>();
    for (const [key, each] of this.stored) {
      const mustFollow = each.kind === "constant" && each.uses.some((used) => defined.has(used) || after.has(used));
      if (!defined.has(key)) (mustFollow ? after : before).set(key, each);
    }
    return { before, after };
  }

  parse(text: string, log = new ProblemLog()): SyntaxTree {
    const variables = this.variables.keys();
    return parse(text, log, { variables, functions: this.names("function"), constants: this.names("constant") });
  }

  /** Whether the text ends inside a macro. */
  leavesMacroOpen(text: string): boolean {
    const log = new ProblemLog();
    this.parse(text, log);
    return log.problems.some(({ code }) => code === "unterminated-macro");
  }

  /** Compiles one macro with all that it needs, for `use` to run. */
  inspect<Result>(name: string, use: (program: Program) => Result): Result {
    const patchwork = this.#withNeeds(name);
    return patchwork.relocating(() => use(compile(patchwork.text, this.options)));
  }

  /** The JavaScript of one macro, and of those that it calls. */
  codeOf(name: string): string {
    return printMacros(this.#withNeeds(name).text, this.options);
  }

  #withNeeds(name: string): Patchwork {
    const own = keyOf("macro", name);
    const needed = new Set([own]);
    for (const key of needed) for (const used of this.stored.get(key)?.uses ?? []) needed.add(used);
    const others = [...this.stored.keys()].filter((key) => key !== own && needed.has(key));
    return new Patchwork([own, ...others].map((key) => this.stored.get(key) as Stored));
  }
}

function keyOf(kind: Kind, name: string): string {
  return `${kind} ${name}`;
}

function definitionsIn({ macros, definitions }: SyntaxTree, file: SourceFile): Map<string, Stored> {
  const all = [
    ...definitions.map((each) => ({ ...each, values: each.value ? [each.value] : [] })),
    ...macros.map((each) => ({ ...each, kind: "macro" as const, values: valuesOf(each) })),
  ];
  return new Map(
    all.map(({ kind, name: { text: name }, span, values }) => {
      const uses: string[] = [];
      for (const value of values) {
        walk(value, (node) => {
          if (node.kind === "mexec") uses.push(keyOf("macro", node.macro.text));
          if (node.kind === "apply") uses.push(keyOf("function", node.name.text));
          if (node.kind === "name") uses.push(keyOf("constant", node.text));
        });
      }
      return [keyOf(kind, name), { kind, name, file, span, uses }];
    }),
  );
}

/** An expression for exactly this double. */
function spell(value: number): string {
  return Number.isFinite(value) ? formatNumber(value) : `${Math.sign(value) || 0} / 0`;
}
