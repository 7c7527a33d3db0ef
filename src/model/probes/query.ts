// An expression in the model's own language, compiled to be asked of a run that is stopped: a condition, or a watch.
import * as js from "../../js/builders.js";
import { load } from "../../js/load.js";
import { print } from "../../js/print.js";
import { codeFrame } from "../../source/code-frame.js";
import { type Problem, ProblemLog } from "../../source/problem.js";
import { SourceFile } from "../../source/source-file.js";
import { distributions, isBuiltIn } from "../check/built-ins.js";
import { Usage } from "../check/call-graph.js";
import { type Context, contexts } from "../check/contexts.js";
import { Bindings, type Elements, isCallable } from "../check/elements.js";
import { ExpressionChecker } from "../check/expressions.js";
import { notAllowedHere } from "../check/problems.js";
import { Scope } from "../check/scope.js";
import { frameOf, generateValue } from "../generate/expression.js";
import { fixed, Names } from "../generate/names.js";
import * as ir from "../ir.js";
import { ExpressionLowering } from "../lower/expressions.js";
import { exposedElements } from "../lower/probes.js";
import { Slots } from "../lower/slots.js";
import { Probing } from "../runtime/features/probes/probes.js";
import * as runtime from "../runtime/index.js";
import { Fault } from "../runtime/kernel/fault.js";
import type { Actor } from "../runtime/plant/actor.js";
import type { Simulation } from "../runtime/plant/simulation.js";
import type { ParameterTexts } from "../runtime/study/settings.js";
import { expandMacros } from "../syntax/expand.js";
import { tokenize } from "../syntax/lexer.js";
import { explainExpansions } from "../syntax/log.js";
import { parseExpression } from "../syntax/parse-expression.js";
import { Reader } from "../syntax/reader.js";
import type { Token } from "../syntax/token.js";
import type { Point } from "./chart.js";
import type { ProbedCompilation } from "./compile.js";
import type { Frame } from "./frames.js";

/** A mistake in a query, or a fault in working it out. The message shows the place in its text. */
export class QueryError extends Error {}

/** A probed model with the text of all its parameters, as it runs. */
export interface Subject {
  readonly model: ProbedCompilation;
  readonly texts: ParameterTexts;
}

type Compiled = (
  sim: Simulation,
  task: Actor,
  parameters: readonly number[],
  elements: readonly unknown[],
  locals: Frame["locals"],
) => number | string;

export class Query {
  readonly #file: SourceFile;
  readonly #model: ProbedCompilation;
  readonly #names: Names;
  readonly #usage = new Usage(undefined);
  readonly #compiled: Compiled;

  /** It may name the locals and the counters that the statement `at` may. Throws a `QueryError`. */
  constructor(text: string, wanted: "number" | "value", subject: Subject, at?: Point) {
    const { model } = subject;
    this.#file = new SourceFile(text.replace(/\s/g, " "));
    this.#model = model;
    this.#names = new Names(this.#file);
    const log = new ProblemLog();
    const checked = { ...model.checked, bindings: new Bindings() };
    const tokens = expand(this.#file.text, subject, at, log);
    const reader = new Reader(tokens, log);
    const node = log.attempt(() => {
      const whole = parseExpression(reader);
      return reader.atEnd ? whole : reader.fail("the end of the expression");
    });
    const own = at && model.probes.logics[at.logic]?.scope;
    const scope = new Scope(checked.elements, checked.bindings, log);
    for (const [key, local] of own?.locals ?? []) scope.locals.set(key, local);
    const checker = new ExpressionChecker(scope, this.#usage, checked.clock);
    if (wanted === "number") checker.number(node);
    else checker.text(node);
    const problem =
      log.problems.find(({ severity }) => severity !== "warning") ??
      findEffect(tokens, checked.elements) ??
      (own?.context && this.#misfit(own.context));
    if (problem || !node) throw this.#error(problem as Problem);

    const slots = new Slots(checked.bindings);
    const elements = exposedElements(checked.elements).map((element) => slots.of(element));
    const locals = Array.from(scope.locals.values(), (local) => slots.of(local));
    this.#compiled = generate(new ExpressionLowering(checked, slots).value(node), elements, locals, this.#names);
  }

  /** Whether it asks only for what the logic of an actor has. A downtime has no attributes, for example. */
  suits(task: Actor, frame: Frame | undefined): boolean {
    return this.#misfit(this.#contextOf(task, frame)) === undefined;
  }

  /** Throws a `QueryError`. */
  valueFor(task: Actor, frame: Frame | undefined): number | string {
    const { sim } = task;
    const misfit = this.#misfit(this.#contextOf(task, frame));
    if (misfit) throw this.#error(misfit);
    try {
      return this.#compiled(sim, task, sim.settings.parameters, sim.part(Probing).elements, frame?.locals ?? []);
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      const start = (this.#names.sites[thrown.site]?.[1] ?? 1) - 1;
      throw this.#error({ code: thrown.code, message: thrown.reason, span: { start, end: start + 1 } });
    }
  }

  /** A subroutine runs in the context of its caller. */
  #contextOf({ entity }: Actor, innermost: Frame | undefined): Context {
    for (let frame = innermost; frame; frame = frame.caller) {
      const context = this.#model.probes.logics[frame.point.logic]?.scope?.context;
      if (context) return context;
    }
    return entity ? contexts.routingField : contexts.activated;
  }

  #misfit(context: Context): Problem | undefined {
    for (const use of this.#usage.abilities.values()) {
      if (!context.abilities.has(use.ability)) return notAllowedHere(use, context);
    }
    return undefined;
  }

  #error(problem: Problem): QueryError {
    const { message, span, suggestion } = explainExpansions(problem);
    const [start, end] = [this.#file.locate(span.start), this.#file.locate(span.end)];
    const help = suggestion === undefined ? "" : `\n  help: ${suggestion}`;
    return new QueryError(`Column ${start.column}: ${message}\n${codeFrame(this.#file, start, end)}${help}`);
  }
}

/** The name that a text comes to, as `Mill{k}` or a macro may. Undefined if it is more than a name. */
export function nameIn(text: string, subject: Subject, at: Point | undefined): string | undefined {
  const log = new ProblemLog();
  const [first, next] = expand(text, subject, at, log);
  const isName = first?.kind === "word" && first.unit === undefined && next?.kind === "end";
  return isName && log.problems.length === 0 ? first.text : undefined;
}

function expand(text: string, { model, texts }: Subject, at: Point | undefined, log: ProblemLog): readonly Token[] {
  const rest = inPass(tokenize(text), at?.counters ?? []);
  return expandMacros({ ...model.macros, rest }, texts, isBuiltIn, log).tokens;
}

/** Puts the tokens in loops of one pass each, so that `k` and `Mill{k}` mean what they do in the model's text. */
function inPass(tokens: readonly Token[], counters: NonNullable<Point["counters"]>): Token[] {
  const heads = counters.map(([name, value]) => `for ${name} = ${value} to ${value}\n`).join("");
  const [before, after] = [tokenize(heads), tokenize("end_for\n".repeat(counters.length))];
  return [...[before, tokens, after].flatMap((part) => part.slice(0, -1)), tokens.at(-1) as Token];
}

/** Looking must not change the run, so nothing may draw a random number, run logic or bring the books up to date. */
function findEffect(tokens: readonly Token[], elements: Elements): Problem | undefined {
  const token = tokens.find((name, index) => {
    const element = name.kind === "word" ? elements.find(name) : undefined;
    if (tokens[index + 1]?.key === "[") return element?.kind === "array" && element.type === "expression";
    if (tokens[index + 1]?.key !== "(") return false;
    if (isCallable(element?.kind)) return element?.kind !== "table";
    return distributions.has(name.key) || ["xsub", "getcost", "getresrate"].includes(name.key);
  });
  const message = `\`${token?.text}\` could change the run, so the debugger does not evaluate it.`;
  return token && { code: "has-effect", message, span: token.span };
}

function generate(value: ir.Expression, elements: ir.Slot[], locals: ir.Slot[], names: Names): Compiled {
  const [given, own] = [names.of(ir.slot("elements")), names.of(ir.slot("values"))];
  const declare = (slots: ir.Slot[], read: (index: js.Expression) => js.Expression): js.Statement[] =>
    slots.flatMap((slot, index) =>
      ir.someWithin(value, (node) => node === slot) ? js.declare("const", names.of(slot), read(js.literal(index))) : [],
    );
  const body = js.block([
    ...declare(elements, (index) => js.index(given, index)),
    ...declare(locals, (index) => js.logical("??", js.index(own, index), js.literal(0))),
    js.returns(generateValue(value, frameOf({ names, resumable: new Set(), needless: new Set() }))),
  ]);
  const compiled = js.arrow([fixed.sim, fixed.task, fixed.parameters, given, own], body);
  return load<Compiled>(print(js.program([js.returns(compiled)])), runtime);
}
