// Checks `measure` and `period`. A measure's figures are looked up in the catalogue, as far as the text can tell.
import type { Problem } from "../../source/problem.js";
import { misspelling, quote } from "../../source/wording.js";
import { catalogue, type Entry, fieldOf, type KeyKind, type Requirement } from "../formula/catalogue.js";
import { leavesOf, listOfKeys } from "../formula/grammar.js";
import { pathText } from "../runtime/features/formulas/figure-reader.js";
import { periodMisfit } from "../runtime/features/periods/periods.js";
import { foldName } from "../runtime/kernel/names.js";
import type { Place } from "../syntax/token.js";
import type { Expression, FormulaLeaf, Name } from "../syntax/tree.js";
import { distributions } from "./built-ins.js";
import type { Facts } from "./call-graph.js";
import type { Element, Elements } from "./elements.js";
import type { ExpressionChecker } from "./expressions.js";
import * as problems from "./problems.js";
import type { Scope } from "./scope.js";

/** The labels that logic writes to. Of one that is worked out as the model runs, only the ends may be known. */
export class Labels {
  readonly fixed = new Set<string>();
  readonly #computed: (readonly [beginning: string, ending: string])[] = [];

  add(label: Expression): void {
    const parts = label.kind === "join" ? label.parts : [];
    const textOf = (part: Expression | undefined): string => (part?.kind === "string" ? foldName(part.value) : "");
    if (label.kind === "string") this.fixed.add(label.value);
    else this.#computed.push([textOf(parts[0]), textOf(parts.at(-1))]);
  }

  mayInclude(name: string): boolean {
    const folded = foldName(name);
    const isFixed = [...this.fixed].some((label) => foldName(label) === folded);
    return (
      isFixed || this.#computed.some(([beginning, ending]) => folded.startsWith(beginning) && folded.endsWith(ending))
    );
  }
}

type Figure = FormulaLeaf & { readonly kind: "figure" };

export function checkPeriods(values: ExpressionChecker): void {
  for (const { length, repeat } of values.scope.elements.all("period")) {
    const [span, cycle] = [values.time(length), values.time(repeat)];
    const message = span === undefined ? undefined : periodMisfit(span, cycle);
    const place = (span as number) > 0 && repeat ? repeat.span : length.span;
    if (message) values.scope.report({ code: "out-of-range", message, span: place });
    for (const part of [...length.parts, ...(repeat?.parts ?? [])]) {
      const draw = part && drawIn(part, values.scope);
      const reason = "The times of a `period` cannot be random, since every replication must have the same periods.";
      if (draw) values.scope.report({ code: "not-allowed-here", message: reason, span: draw.span });
    }
  }
}

function drawIn(node: Expression, scope: Scope): Expression | undefined {
  if (node.kind === "unary") return drawIn(node.operand, scope);
  if (node.kind === "binary") return drawIn(node.left, scope) ?? drawIn(node.right, scope);
  if (node.kind !== "call") return undefined;
  const { name, args } = node;
  const isDraw =
    distributions.has(name.key) || name.key === "rand" || scope.elements.find(name)?.kind === "distribution";
  return isDraw ? node : args.map((arg) => drawIn(arg, scope)).find(Boolean);
}

/** What is missing, in a model that lacks it. */
const lacks: Readonly<Record<Requirement, (elements: Elements, facts: Facts) => string | false>> = {
  costs: (elements, { used }) =>
    !used.has("costs") &&
    !used.has("rates") &&
    !elements.declarations.some((node) => ("cost" in node && node.cost) || ("useCost" in node && node.useCost)) &&
    "a `cost`",
  absences: (elements) =>
    elements.all("shift").length === 0 &&
    !elements.all("resource").some((node) => "staffing" in node) &&
    "a `shift` or a `staffing` plan",
  travel: (elements) => !elements.all("resource").some(({ on }) => on) && "a resource on a network",
  conveyor: (elements) => !elements.all("location").some(({ conveyor }) => conveyor) && "a conveyor",
  period: (elements) => elements.all("period").length === 0 && "a `period`",
};

const examples: Partial<Record<Element["kind"], (name: string) => string>> = {
  entity: (name) => `entities.${name}.exits`,
  location: (name) => `locations.${name}.utilization`,
  resource: (name) => `resources.${name}.utilization`,
  variable: (name) => `variables.${name}.value`,
};

export class MeasureChecker {
  /** `isClear` says that no mistake hides a part of the model, so that what it lacks can be known. */
  constructor(
    private readonly scope: Scope,
    private readonly labels: Labels,
    private readonly facts: Facts,
    private readonly isClear: boolean,
  ) {}

  check(measure: Element<"measure">): void {
    for (const leaf of leavesOf(measure.formula)) if (leaf.kind === "figure") this.#figure(leaf, measure);
  }

  #figure(figure: Figure, measure: Element<"measure">): void {
    const { path, names, span } = figure;
    if (names.length === 1 && this.#isName(names[0] as Name, measure)) return;
    let entry: Entry | undefined = catalogue;
    for (let depth = 0; entry && depth < path.length; depth++) entry = this.#step(entry, figure, depth, measure);
    if (!entry?.fields && !entry?.table) return;
    const keys = entry.fields ? `it has ${listOfKeys(Object.keys(entry.fields))}` : "name a row of it, or all by `*`";
    this.scope.report({ ...unknownFigure(`${quote(pathText(path))} is not one figure.`, span), suggestion: keys });
  }

  /** Checks a lone word, unless it is a figure's. */
  #isName(name: Name, measure: Element<"measure">): boolean {
    const { scope } = this;
    const element = scope.elements.find(name);
    if (element?.kind !== "measure" && fieldOf(catalogue, name.text)) return false;
    const example = element && !element.isDisputed && examples[element.kind]?.(element.name.text);
    if (example) scope.report(problems.wrongKind(name, element.kind, "figure", `write ${quote(example)} or the like`));
    else this.#key("measure", name, measure);
    return true;
  }

  /** What the key at `depth` leads to. Undefined after a mistake. */
  #step(entry: Entry, { path, names }: Figure, depth: number, measure: Element<"measure">): Entry | undefined {
    const { scope } = this;
    const name = names[depth] as Name;
    const isStar = typeof path[depth] === "number";
    if (entry.table) {
      if (!isStar) this.#key(entry.table.keys, name, measure);
      return entry.table.row;
    }
    const fields = Object.entries(entry.fields ?? {});
    // The states of a row, for one, can be run through like a table.
    if (isStar && fields.length > 0 && fields.every(([, it]) => !it.fields && !it.table)) return { meaning: "" };
    const [, field] = (!isStar && fieldOf(entry, name.text)) || [];
    if (!field) {
      const keys = fields.map(([key]) => key);
      const owner = depth === 0 ? "A result" : quote(pathText(path.slice(0, depth)));
      const problem = unknownFigure(`${owner} has no figure ${quote(name.text)}.`, name.span);
      const suggestion = keys.length > 0 ? `it has ${listOfKeys(keys)}` : "it is one figure itself";
      return scope.report({ ...problem, suggestion, ...(!isStar && misspelling(name, keys)) });
    }
    const lack = this.isClear && field.needs && lacks[field.needs](scope.elements, this.facts);
    if (!lack) return field;
    return scope.report(unknownFigure(`Only a model with ${lack} has the figure ${quote(name.text)}.`, name.span));
  }

  #key(kind: KeyKind, name: Name, measure: Element<"measure">): void {
    const { scope, labels } = this;
    if (kind === "other") return;
    if (kind === "number") {
      if (!/^[1-9]\d*$/.test(name.text))
        scope.report(unknownFigure("A period goes by its number, from 1, as in `periods[1]`.", name.span));
    } else if (kind === "label") {
      if (!this.isClear || labels.mayInclude(name.text)) return;
      // A label need not be a word, so it cannot always stand in the place of what was written.
      const { fixes, ...problem } = problems.unknownName(name, "label of a LOG or an OBSERVE", [...labels.fixed]);
      scope.report(problem);
    } else {
      const element = scope.expect(name, kind);
      if (element?.kind === "measure" && element.index >= measure.index) scope.report(laterMeasure(name, element));
    }
  }
}

function unknownFigure(message: string, span: Place): Problem {
  return { code: "unknown-figure", message, span };
}

function laterMeasure({ text, span }: Name, { name }: Element<"measure">): Problem {
  const message = `A measure can use only the measures above it, and ${quote(text)} is not one of them.`;
  return { code: "later-measure", message, span, notes: [{ message: "It is declared here.", span: name.span }] };
}
