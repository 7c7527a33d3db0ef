import type { Settings } from "../options.js";

export type Value = number | boolean;

interface OperatorFacts {
  /**
   * How to compute it while compiling. Only operations that every engine rounds alike have this, since a module may
   * run on another engine than the one that built it.
   */
  readonly fold?: (a: number, b: number, c: number) => Value;
  /** Written out, it names its first operand twice. */
  readonly repeatsFirst?: true;
  /** Operands after the first are evaluated only if needed. */
  readonly lazy?: true;
  /** It calls into a library, around which nothing stays in registers. */
  readonly heavy?: true;
  /** src/math defines it. If it is `shared` with ECMAScript, the engine's is used unless the math is portable. */
  readonly library?: "shared" | "own";
  /** It works on the bits of a lane, and occurs only in vector plans. */
  readonly bitwise?: true;
  /** It makes or changes a buffer, so two that look alike are not the same. */
  readonly unique?: true;
  /** It can fail, or changes something, so it stays where it is. */
  readonly effect?: true;
}

const heavy = { heavy: true } as const;
const library = { heavy: true, library: "shared" } as const;
const ownFunction = { heavy: true, library: "own" } as const;
const bitwise = { bitwise: true } as const;

const operators = {
  add: { fold: (a, b) => a + b },
  subtract: { fold: (a, b) => a - b },
  multiply: { fold: (a, b) => a * b },
  divide: { fold: (a, b) => a / b },
  negate: { fold: (a) => -a },
  square: { fold: (a) => a * a, repeatsFirst: true },
  power: library,
  bitAnd: { fold: (a, b) => a & b },

  // These yield booleans.
  less: { fold: (a, b) => a < b },
  lessOrEqual: { fold: (a, b) => a <= b },
  greater: { fold: (a, b) => a > b },
  greaterOrEqual: { fold: (a, b) => a >= b },
  equal: { fold: (a, b) => a === b },
  notEqual: { fold: (a, b) => a !== b },
  inside: { fold: (x, low, high) => low <= x && x <= high, repeatsFirst: true },
  outside: { fold: (x, low, high) => x < low || x > high, repeatsFirst: true },
  isNaN: { fold: Number.isNaN },
  not: { fold: (a) => !a },
  /** (test, then, otherwise) */
  select: { lazy: true },

  abs: { fold: Math.abs },
  ceil: { fold: Math.ceil },
  floor: { fold: Math.floor },
  trunc: { fold: Math.trunc },
  sign: { fold: Math.sign },
  sqrt: { fold: Math.sqrt },
  min: { fold: Math.min },
  max: { fold: Math.max },
  round: {},
  roundTo: heavy,
  roundDecimal: heavy,
  mod: heavy,
  gcd: heavy,
  mulmod: heavy,
  powmod: heavy,
  sin: library,
  cos: library,
  tan: library,
  asin: library,
  acos: library,
  atan: library,
  atan2: library,
  sinh: library,
  cosh: library,
  tanh: library,
  asinh: library,
  acosh: library,
  atanh: library,
  cbrt: library,
  hypot: library,
  expm1: library,
  log1p: library,
  exp: library,
  exp10: heavy,
  log: library,
  log2: library,
  log10: library,
  erf: ownFunction,
  erfc: ownFunction,
  gamma: ownFunction,
  lgamma: ownFunction,
  random: ownFunction,
  normal: ownFunction,
  stirling1: heavy,
  stirling2: heavy,

  bitsAnd: bitwise,
  /** (bits, those to clear) */
  bitsClear: bitwise,
  bitsOr: bitwise,
  bitsXor: bitwise,
  bitsAdd: bitwise,
  /** (bits, a constant number of places) */
  shiftLeft: bitwise,
  shiftRight: bitwise,
  /** (bits, a constant whose halves are alike): the product of their low halves. */
  wordProduct: bitwise,

  // A store is written `buffer = store(buffer, index, value)`, so passes see it as a change of the variable.
  /** (length) */
  zeros: { unique: true },
  /** (buffer, index, value) */
  store: { unique: true },
  /** (buffer, index) */
  load: {},
  /** (buffer or list) */
  length: {},
  /** (elements...) */
  list: { unique: true },
  /** (index, list): fails unless there is a number at that index. */
  element: { effect: true, repeatsFirst: true },
  /** (size): fails unless an array can have that size. */
  newArray: { effect: true },
  /** (array, index, value). An array may have other names, so this is an effect, and not a new value of one variable. */
  put: { effect: true },

  /** (rows, width), where `width` columns share the limit on memory */
  newColumn: { effect: true },
  /** (column, width, the most rows that may be needed) */
  growColumn: { effect: true },
  /** (column, rows) */
  trimColumn: { unique: true },

  /** (budget, iterations): takes them from the budget, and is true if that overdraws it. */
  overdraw: { effect: true },
} satisfies Record<string, OperatorFacts>;

export type Operator = keyof typeof operators;

type Operators = typeof operators;
type OperatorWith<Facts> = { [Name in Operator]: Operators[Name] extends Facts ? Name : never }[Operator];

export type LibraryFunction = OperatorWith<{ library: string }>;

export function isLibraryFunction(operator: Operator): operator is LibraryFunction {
  return factsOf(operator).library !== undefined;
}

export function isBitwise(operator: Operator): operator is OperatorWith<typeof bitwise> {
  return factsOf(operator).bitwise === true;
}

/** Whether generated code calls our definition of it. */
export function usesOurs(operator: Operator, { math }: Pick<Settings, "math">): boolean {
  const { library } = factsOf(operator);
  return library === "own" || (library === "shared" && math === "portable");
}

export function factsOf(operator: Operator): OperatorFacts {
  return operators[operator];
}
