// What an expression comes to once its functions and constants are written out. A few short lines can come to more than
// any compiler could hold, so this is measured without writing anything out.
import type { Problem, ProblemLog } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { limits } from "../limits.js";
import { childrenOf, type MacroCall, type Value } from "../syntax/tree.js";
import * as problems from "./problems.js";
import type { Binding, Definition, Definitions } from "./program.js";

export interface Footprint {
  /** The operations in its text. */
  size: number;
  /** Those that writing out adds. */
  writtenOut: number;
  depth: number;
  /** The most ranges that are inside each other. */
  ranges: number;
  /** Whether it only calculates with numbers: it has no list, no range and no `mexec`. */
  isPlain: boolean;
  storedConstant: Definition | undefined;
  /** By the macro that is called. */
  readonly calls: Map<string, MacroCall>;
}

const operationsInRange = 5;
/** A plain constant up to this size is written out wherever it is used, for the passes to fold or to hoist. */
const largestWrittenConstant = 500;

function emptyFootprint(): Footprint {
  return { size: 0, writtenOut: 0, depth: 0, ranges: 0, isPlain: true, storedConstant: undefined, calls: new Map() };
}

export class Footprints {
  readonly storedConstants = new Set<Definition>();
  readonly #definitions: Definitions;
  readonly #log: ProblemLog;
  readonly #known = new Map<Definition, Footprint>();
  readonly #path: Definition[] = [];
  #writtenOut = 0;
  /** All that uses something past a limit is past it too, so one report is enough. */
  #hasRefused = false;

  constructor(definitions: Definitions, log: ProblemLog) {
    this.#definitions = definitions;
    this.#log = log;
    for (const each of [...definitions.constants.values(), ...definitions.functions.values()]) {
      this.#ofDefinition(each, each.span, 0);
    }
  }

  /** Of the values of one macro or statement, which is blamed at `span` if it is past a limit. `names` hide constants. */
  of(values: readonly Value[], names: ReadonlyMap<string, Binding> | undefined, span: Span, above = 0): Footprint {
    const { constants, functions } = this.#definitions;
    const total = emptyFootprint();
    const visit = (node: Value, depth: number, around: number): void => {
      const hasRange = "range" in node && node.range !== undefined;
      const ranges = around + Number(hasRange);
      total.size++;
      total.writtenOut += hasRange ? operationsInRange : 0;
      total.depth = Math.max(total.depth, depth);
      total.ranges = Math.max(total.ranges, ranges);
      total.isPlain &&= !hasRange && node.kind !== "mexec" && node.kind !== "list";
      if (node.kind === "mexec") addCall(total, node);

      const constant = node.kind === "name" && !names?.has(node.text) ? constants.get(node.text) : undefined;
      const used = node.kind === "apply" ? functions.get(node.name.text) : constant;
      if (used) this.#include(total, used, this.#ofDefinition(used, node.span, above + depth), depth, ranges);
      for (const child of childrenOf(node)) visit(child, depth + 1, ranges);
    };
    for (const value of values) visit(value, 1, 0);

    this.#writtenOut += total.writtenOut;
    const excess = this.#hasRefused ? undefined : this.#excessOf(total, span);
    if (excess) this.#log.report(excess);
    this.#hasRefused ||= excess !== undefined;
    return total;
  }

  #include(total: Footprint, used: Definition, inner: Footprint, depth: number, ranges: number): void {
    for (const call of inner.calls.values()) addCall(total, call);
    total.depth = Math.max(total.depth, depth + inner.depth);
    total.isPlain &&= inner.isPlain;
    if (this.storedConstants.has(used)) {
      total.storedConstant ??= used;
      total.writtenOut++;
      return;
    }
    total.storedConstant ??= inner.storedConstant;
    total.writtenOut += used.parameters.length + inner.size + inner.writtenOut;
    total.ranges = Math.max(total.ranges, ranges + inner.ranges);
  }

  /** `above` is the depth at which it is used, which bounds this search. */
  #ofDefinition(definition: Definition, use: Span, above: number): Footprint {
    const known = this.#known.get(definition);
    if (known) return known;
    const path = this.#path;
    if (path.includes(definition)) {
      this.#log.report(problems.definitionCycle(path.slice(path.indexOf(definition)), use));
      return emptyFootprint();
    }
    if (above > limits.depth) return { ...emptyFootprint(), size: 1, depth: above };

    path.push(definition);
    const { kind, value, names, span } = definition;
    const footprint = this.of(value ? [value] : [], names, span, above);
    path.pop();
    const isLarge = footprint.size + footprint.writtenOut > largestWrittenConstant;
    if (kind === "constant" && (isLarge || !footprint.isPlain)) this.storedConstants.add(definition);
    this.#known.set(definition, footprint);
    return footprint;
  }

  #excessOf({ writtenOut, depth, ranges }: Footprint, span: Span): Problem | undefined {
    if (ranges > limits.ranges) return problems.rangesTooDeep(span);
    if (writtenOut > 0 && depth > limits.depth) return problems.tooLargeWrittenOut("is deeper", limits.depth, span);
    if (writtenOut > limits.clauses) return problems.tooLargeWrittenOut("grows by more", limits.clauses, span);
    if (this.#writtenOut <= limits.writtenOut) return undefined;
    return problems.tooLargeWrittenOut("makes the file grow by more", limits.writtenOut, span);
  }
}

function addCall({ calls }: Footprint, call: MacroCall): void {
  if (!calls.has(call.macro.text)) calls.set(call.macro.text, call);
}
