interface Builtin {
  readonly arity: number;
  /** Takes `arity` arguments or more. */
  readonly variadic?: true;
  /** Takes one more argument, if it is given. */
  readonly optional?: true;
  /** Not in HMD, so an error under `strict`. */
  readonly extension?: true;
  /** Yields 1 or 0, and makes a `term` clause a condition. */
  readonly comparison?: true;
}

const builtins = {
  sin: { arity: 1 },
  cos: { arity: 1 },
  tan: { arity: 1 },
  asin: { arity: 1 },
  acos: { arity: 1 },
  atan: { arity: 1 },
  exp: { arity: 1 },
  exp10: { arity: 1 },
  log: { arity: 1 },
  log10: { arity: 1 },
  inv: { arity: 1 },
  stirling1: { arity: 2 },
  stirling2: { arity: 2 },
  below: { arity: 2, comparison: true },
  above: { arity: 2, comparison: true },
  inside: { arity: 3, comparison: true },
  outside: { arity: 3, comparison: true },
  true: { arity: 3 },
  push: { arity: 1 },
  sqrt: { arity: 1, extension: true },
  abs: { arity: 1, extension: true },
  floor: { arity: 1, extension: true },
  ceil: { arity: 1, extension: true },
  trunc: { arity: 1, extension: true },
  round: { arity: 1, optional: true, extension: true },
  sign: { arity: 1, extension: true },
  sinh: { arity: 1, extension: true },
  cosh: { arity: 1, extension: true },
  tanh: { arity: 1, extension: true },
  log2: { arity: 1, extension: true },
  cbrt: { arity: 1, extension: true },
  log1p: { arity: 1, extension: true },
  expm1: { arity: 1, extension: true },
  asinh: { arity: 1, extension: true },
  acosh: { arity: 1, extension: true },
  atanh: { arity: 1, extension: true },
  erf: { arity: 1, extension: true },
  erfc: { arity: 1, extension: true },
  gamma: { arity: 1, extension: true },
  lgamma: { arity: 1, extension: true },
  random: { arity: 2, extension: true },
  normal: { arity: 2, extension: true },
  length: { arity: 1, extension: true },
  hypot: { arity: 2, variadic: true, extension: true },
  atan2: { arity: 2, extension: true },
  if: { arity: 3, extension: true },
  and: { arity: 2, variadic: true, comparison: true, extension: true },
  or: { arity: 2, variadic: true, comparison: true, extension: true },
  not: { arity: 1, comparison: true, extension: true },
  gcd: { arity: 2, extension: true },
  mulmod: { arity: 3, extension: true },
  powmod: { arity: 3, extension: true },
  round_decimal: { arity: 2, extension: true },
  mod: { arity: 2, extension: true },
  min: { arity: 2, variadic: true, extension: true },
  max: { arity: 2, variadic: true, extension: true },
} satisfies Record<string, Builtin>;

export type BuiltinName = keyof typeof builtins;

export const builtinNames = Object.keys(builtins) as readonly BuiltinName[];

export function isBuiltin(name: string): name is BuiltinName {
  return Object.hasOwn(builtins, name);
}

export function builtin(name: BuiltinName): Builtin {
  return builtins[name];
}

export function maxArityOf(name: BuiltinName): number {
  const { arity, variadic, optional } = builtin(name);
  return variadic ? Number.POSITIVE_INFINITY : arity + (optional ? 1 : 0);
}

/** What takes a range, as in `sum(1 / i for i = 1 to n)`. */
export const reducers = ["sum", "product", "min", "max"] as const;

export type Reducer = (typeof reducers)[number];

export function isReducer(name: string): name is Reducer {
  return (reducers as readonly string[]).includes(name);
}

/** By lower-case name. */
export const constants: ReadonlyMap<string, number> = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);
