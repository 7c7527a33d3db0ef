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
  /** It makes or changes a buffer, so two that look alike are not the same. */
  readonly unique?: true;
  /** It can fail, or changes something, so it stays where it is. */
  readonly effect?: true;
}

const heavy = { heavy: true } as const;

const operators = {
  add: { fold: (a, b) => a + b },
  subtract: { fold: (a, b) => a - b },
  multiply: { fold: (a, b) => a * b },
  divide: { fold: (a, b) => a / b },
  negate: { fold: (a) => -a },
  square: { fold: (a) => a * a, repeatsFirst: true },
  power: heavy,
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
  mod: heavy,
  sin: heavy,
  cos: heavy,
  tan: heavy,
  asin: heavy,
  acos: heavy,
  atan: heavy,
  atan2: heavy,
  sinh: heavy,
  cosh: heavy,
  tanh: heavy,
  asinh: heavy,
  acosh: heavy,
  atanh: heavy,
  cbrt: heavy,
  hypot: heavy,
  expm1: heavy,
  log1p: heavy,
  exp: heavy,
  exp10: heavy,
  log: heavy,
  log2: heavy,
  log10: heavy,
  stirling1: heavy,
  stirling2: heavy,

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

export function factsOf(operator: Operator): OperatorFacts {
  return operators[operator];
}
