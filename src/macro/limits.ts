/**
 * Bounds on a macro file. They keep the compiler and the generated code within the JavaScript stack,
 * and are listed in docs/reference/macros.md.
 */
export const limits = {
  /** Parentheses, calls, signs and powers inside each other. */
  nesting: 200,
  /** Binary operators in one clause or statement. */
  operators: 1000,
  /** Values passed to one call, and so the highest `$n`. */
  arguments: 255,
  /** Declared in one macro. */
  variables: 1000,
  /** Constants and functions of a file. */
  definitions: 5000,
  /** Ranges inside each other. The passes go over a loop twice for each loop around it. */
  ranges: 8,
  /** Of an expression with its functions written out. One without functions can be no deeper. */
  depth: 1200,
  /** Operations that writing out its functions and constants adds to a file. */
  writtenOut: 1_000_000,
  /** Characters in a formula. */
  formula: 10_000,
  historyDepth: 100_000,
  /** Macros that call each other in a chain. */
  callChain: 100,
  /** Clauses, variables and written-out operations of a macro and of the macros it calls, along any one chain. */
  clauses: 20_000,
  /** They become one function, which takes an engine about 5 kB for each. */
  statements: 50_000,
  /** Values that the expressions along any one chain hold at once. The widest single expression fits. */
  width: 52_000,
} as const;
