// The intermediate representation: structured code over numeric variables. Nodes are immutable.
import type { Span } from "../../source/source-file.js";
import type { Definition, Macro } from "../check/program.js";
import type { Operator, Value } from "./operators.js";

export interface Constant {
  readonly kind: "constant";
  readonly value: Value;
}

/** A variable is an object, and two are the same only if they are one object. Its name is a hint for printing. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  /**
   * - `counter`: always a whole number from 0 to 2^53 - 1.
   * - `object`: a list, a buffer, or the budget of iterations.
   * - `slot`: a place on the explicit stack. Each level of a recursion has its own.
   */
  readonly role: "number" | "counter" | "object" | "slot";
  /** A loop seldom touches it, so it needs no register. */
  readonly isCold?: true;
}

export interface Operation {
  readonly kind: "operation";
  readonly operator: Operator;
  readonly operands: readonly Expression[];
  /** It cannot fail and changes nothing, so it may be moved, shared or dropped. */
  readonly pure: boolean;
  /** For an `element` or a `newArray`: what its error calls the list, and the place that it blames. */
  readonly origin?: { readonly list: string; readonly span: Span } | undefined;
}

/** A call may fail, so it always stays where it is. */
export interface Call {
  readonly kind: "call";
  /** Another macro (the operands start with the stop), a routine of this one, a stored constant, or a formula's function. */
  readonly callee: Macro | Definition | RoutineName;
  readonly operands: readonly Expression[];
  readonly span: Span;
}

export type Expression = Constant | Variable | Operation | Call;

/** `level` is the function of a recursion. `scalar` is the routine that a batch kernel was made from. */
export type RoutineName = "level" | "scalar";

export interface Label {
  readonly name: string;
}

export interface Assign {
  readonly kind: "assign";
  readonly target: Variable;
  readonly operands: readonly [Expression];
  readonly span?: Span | undefined;
}

/**
 * The other statements without a body.
 *
 * - `evaluate` (value): for its effects.
 * - `return` (value)
 * - `fail`: throws the error that its `fault` makes of the operands.
 * - `exhaust`: fails. Under a budget (state if there is one); else (precision, state and `&1` if there are such).
 * - `reserve` (levels): makes room on the explicit stack.
 * - `report` (iteration, line, value, state, up, down if there is one): yields a row of a trace.
 * - `yield` (value)
 */
export interface Action {
  readonly kind: "evaluate" | "return" | "fail" | "exhaust" | "reserve" | "report" | "yield";
  readonly operands: readonly Expression[];
  readonly span?: Span | undefined;
  readonly fault?: Fault;
}

/** The function of the runtime that makes an error. It is given the site, then the `texts`, then the operands. */
export interface Fault {
  readonly helper: "diverged" | "fellIntoCycle" | "brokenContract" | "badRange";
  readonly texts?: readonly string[];
}

/** Leaves the enclosing block of that label. */
export interface Exit {
  readonly kind: "exit";
  readonly label: Label;
  readonly operands: readonly [];
}

/** Its operand is the test. */
export interface Branch {
  readonly kind: "if" | "while";
  readonly operands: readonly [Expression];
  readonly body: readonly Statement[];
  readonly span?: Span | undefined;
}

export interface Block {
  readonly kind: "block";
  readonly label: Label;
  readonly operands: readonly [];
  readonly body: readonly Statement[];
}

export type Statement = Assign | Action | Exit | Branch | Block;

/** One generated function. No variable is read before it is assigned, unless it is a parameter. */
export interface Routine {
  readonly parameters: readonly Variable[];
  readonly body: readonly Statement[];
  /** The counter that tells which level's slots are meant, if the routine has an explicit stack. */
  readonly depth?: Variable | undefined;
  /** Why it can have no kernel that runs several elements at once, if its text tells. It is then an `Obstacle` too. */
  readonly obstacle?: string;
  /** A recursive function, nested in this one so that its levels share this one's variables. */
  readonly level?: Routine | undefined;
}
