// Adds to logic the calls by which a trace or a debugger follows it. They read, and change nothing.
import type { LogicScope } from "../check/check.js";
import type { Element, Elements } from "../check/elements.js";
import * as ir from "../ir.js";
import { call, perform, sim, task } from "../ir.js";
import type { Place } from "../syntax/token.js";
import type * as tree from "../syntax/tree.js";
import type { ExpressionLowering } from "./expressions.js";
import type { Slots } from "./slots.js";

/** A logic section, a subroutine, or the routing of a record, which has no scope. */
export interface ProbedLogic {
  readonly place: Place;
  readonly scope: LogicScope | undefined;
}

/** Where a value goes. `local` counts the arguments and locals of the logic, from 0. */
export interface Target {
  readonly name: string;
  readonly local?: number;
  /** Whether `probeOffset` says the rest. */
  readonly isIndexed?: true;
}

/** What a statement asks of a trace or a debugger. */
export type Signal = "debug" | (tree.Statement & { kind: "trace" })["mode"];

/** A place at which a run can be stopped: a statement, the test of a loop, or a step of a routing. */
export interface ProbedPoint {
  readonly logic: number;
  readonly place: Place;
  readonly targets: Target[];
  readonly signal?: Signal | undefined;
  /** Whether the place is that of the test which follows a DO, and not that of its keyword. */
  readonly isClosingTest?: boolean;
}

type Exposed = Element<"entity" | "location" | "resource" | "variable" | "attribute" | "array" | "table" | "file">;

/** What an expression can name that is an object of the runtime, in the order of `Probing.elements`. */
export function exposedElements(elements: Elements): Exposed[] {
  const kinds = ["entity", "location", "resource", "variable", "array", "table", "file"] as const;
  return [...kinds.flatMap((kind): readonly Exposed[] => elements.table(kind)), ...elements.attributes("location")];
}

/** The probes of one model, numbered in the order in which they are added. */
export class Probes {
  readonly logics: ProbedLogic[] = [];
  readonly points: ProbedPoint[] = [];
  /** Where each statement begins, blocks and labels included. */
  readonly starts: Place[] = [];

  of(scope: LogicScope, place: Place, values: ExpressionLowering): LogicProbes {
    return new LogicProbes(this, this.logics.push({ place, scope }) - 1, scope, values);
  }

  /** A step of the routing of a record. */
  mark(record: Place, place: Place): ir.Body {
    const logic = this.logics.push({ place: record, scope: undefined }) - 1;
    const point = this.points.push({ logic, place, targets: [] }) - 1;
    return [perform.probeStatement(call.probeEntry(task, logic, []), point)];
  }

  /** Comes after all tables. */
  exposure(elements: Elements, slots: Slots): ir.Statement {
    return perform.exposeElements(
      sim,
      exposedElements(elements).map((element) => slots.of(element)),
    );
  }
}

/** Those of one logic section or subroutine. */
export class LogicProbes {
  readonly #frame = ir.slot<ir.Gives<"probeEntry">>("frame");

  constructor(
    private readonly all: Probes,
    private readonly logic: number,
    private readonly scope: LogicScope,
    private readonly values: ExpressionLowering,
  ) {}

  /** What comes before a statement. A block and a label do nothing, and a loop is met at each of its tests. */
  before(node: tree.Statement): ir.Body {
    this.all.starts.push(node.span);
    if (["block", "label", "while", "doWhile", "doUntil"].includes(node.kind)) return [];
    const signal = node.kind === "debug" ? node.kind : node.kind === "trace" ? node.mode : undefined;
    return [ir.evaluate(this.#point({ place: node.span, signal }))];
  }

  loopTest(node: tree.Statement & { kind: "while" | "doWhile" | "doUntil" }, test: ir.Numeric): ir.Numeric {
    const isClosingTest = node.kind !== "while";
    return ir.binary("&&", this.#point({ place: isClosingTest ? node.test.span : node.span, isClosingTest }), test);
  }

  /** The value and the offset of an assignment in the latest statement. A call is `VARIABLE(n)`. */
  assignment<Type extends number | string, Offset extends ir.Numeric | undefined>(
    node: tree.Reference | tree.Call,
    value: ir.Expression<Type>,
    offset: Offset,
  ): [ir.Expression<Type>, Offset] {
    const { slots, model } = this.values;
    const held = node.kind === "call" ? undefined : model.bindings.get(node.name);
    const isLocal = held?.kind === "local" || held?.kind === "argument";
    const target: Target = {
      name: (held ?? node).name.text,
      ...(isLocal && { local: [...this.scope.locals.values()].indexOf(held) }),
      ...(offset && { isIndexed: true }),
    };
    const number = (this.all.points.at(-1) as ProbedPoint).targets.push(target) - 1;
    const array = held?.kind === "array" ? slots.of(held) : undefined;
    return [
      call.probeValue(this.#frame, number, value) as ir.Expression<Type>,
      (offset && call.probeOffset(this.#frame, offset, array)) as Offset,
    ];
  }

  /** The routine, with probes of its entry and of each way out. */
  around<Type>(routine: ir.Routine<Type>): ir.Routine<Type> {
    const frame = this.#frame;
    const args = (routine.parameters ?? []) as readonly ir.Numeric[];
    const body = ir.mapStatements(routine.body, (node) => {
      if (node.kind !== "return") return node;
      if (node.value) return { ...node, value: call.probeExit(frame, node.value as ir.Numeric) };
      return { kind: "block", exit: ir.slot("block"), body: [perform.probeExit(frame), node] };
    });
    return {
      ...routine,
      locals: [...routine.locals, frame],
      body: [ir.assign(frame, call.probeEntry(task, this.logic, [...args])), ...body, perform.probeExit(frame)],
    };
  }

  #point(point: Omit<ProbedPoint, "logic" | "targets">): ir.Numeric {
    return call.probeStatement(this.#frame, this.all.points.push({ ...point, logic: this.logic, targets: [] }) - 1);
  }
}
