// The words of the macro language.
import { glossary } from "../glossary.js";

export const keywords = glossary([
  ["macro Name [(a, list[], ...)]", "Defines a macro. Each iteration runs its clauses from top to bottom."],
  ["end_macro", "Ends a macro."],
  [
    "var x [= value], v[size], ...",
    "Declares variables and arrays, above the first clause. Each starts at its value, or at 0.",
  ],
  ["const name = value", "Defines a number or a list, which macros, functions and statements all see."],
  [
    "for i = a to b",
    "Ends an assignment, or the value in `sum`, `product`, `min` or `max`, which is then taken for each `i`.",
  ],
  ["to b", "The end of a range, which goes up in steps of 1 for as long as its index is at most `b`."],
  [
    "rexec [: a, b, ...]",
    "Runs the next level of the recursion, with any new arguments that follow. Its value is that level's result.",
  ],
]);

export const labels = glossary([
  ["first : value", "Claims iteration 1, which then runs no unlabelled clause."],
  ["second : value", "Claims iteration 2, which then runs no unlabelled clause."],
  ["third : value", "Claims iteration 3, which then runs no unlabelled clause."],
  ["nth : n, value", "Claims iteration `n`, which then runs no unlabelled clause."],
  ["last : value", "Runs once: after a loop, or as the deepest level of a recursion."],
  [
    "term : test",
    "The stopping test. A comparison ends the run when it holds; any other value, when its size is below the precision.",
  ],
]);

export const contracts = glossary([
  [
    'require : test [, "text"]',
    "Tested once before the first iteration. If it is 0 or NaN, the call fails with the text.",
  ],
  [
    'ensure : test [, "text"]',
    "Tested once at the end, with the result as `$0`. If it is 0 or NaN, the call fails with the text.",
  ],
]);

export const accumulators = glossary([
  ["+= value", "Adds the clause's value to the state, or to the variable in front."],
  ["-= value", "Subtracts the clause's value from the state, or from the variable in front."],
  ["*= value", "Multiplies the state, or the variable in front, by the clause's value."],
  ["/= value", "Divides the state, or the variable in front, by the clause's value."],
  ["^= value", "Raises the state, or the variable in front, to the power of the clause's value."],
]);

export const constants = glossary([
  ["pi", "3.14159..., half a turn in radians."],
  ["e", "2.71828..., the base of `exp` and `log`."],
]);

export const functions = glossary([
  ["mexec(Macro, stop, ...)", "Runs a macro for a count of iterations or, if the stop is below 1, to a precision."],
  ["sin(x)", "The sine of an angle in radians."],
  ["cos(x)", "The cosine of an angle in radians."],
  ["tan(x)", "The tangent of an angle in radians."],
  ["asin(x)", "The angle whose sine is `x`, in radians."],
  ["acos(x)", "The angle whose cosine is `x`, in radians."],
  ["atan(x)", "The angle whose tangent is `x`, in radians."],
  ["atan2(y, x)", "The angle of the point (`x`, `y`), from -pi to pi."],
  ["sinh(x)", "The hyperbolic sine."],
  ["cosh(x)", "The hyperbolic cosine."],
  ["tanh(x)", "The hyperbolic tangent."],
  ["asinh(x)", "The inverse of `sinh`."],
  ["acosh(x)", "The inverse of `cosh`."],
  ["atanh(x)", "The inverse of `tanh`."],
  ["exp(x)", "`e ^ x`."],
  ["exp10(x)", "`10 ^ x`, correctly rounded at every integer."],
  ["expm1(x)", "`exp(x) - 1`, accurate near 0."],
  ["log(x)", "The natural logarithm."],
  ["log2(x)", "The logarithm to base 2."],
  ["log10(x)", "The logarithm to base 10."],
  ["log1p(x)", "`log(1 + x)`, accurate near 0."],
  ["inv(x)", "`1 / x`."],
  ["sqrt(x)", "The square root."],
  ["cbrt(x)", "The cube root."],
  ["hypot(a, b, ...)", "The square root of the sum of the squares."],
  ["abs(x)", "The size of `x`, without its sign."],
  ["sign(x)", "-1, 0 or 1."],
  ["floor(x)", "The integer at or below `x`."],
  ["ceil(x)", "The integer at or above `x`."],
  ["trunc(x)", "`x` without its fraction."],
  ["round(x [, digits])", "The nearest integer, or number with so many decimals. Halves go away from zero."],
  ["mod(a, b)", "The remainder of `a / b`, with the sign of `b`."],
  ["round_decimal(x, digits)", "Rounds as a spreadsheet does, by the decimal digits: 2.675 gives 2.68."],
  ["gcd(a, b)", "The greatest common divisor of two whole numbers."],
  ["mulmod(a, b, m)", "`mod(a * b, m)`, exact for whole numbers below 2^53."],
  ["powmod(a, b, m)", "`mod(a ^ b, m)`, exact for whole numbers below 2^53."],
  ["min(a, b, ...)", "The smallest. It also takes a range: `min(c[i] for i = 0 to n)`."],
  ["max(a, b, ...)", "The largest. It also takes a range: `max(c[i] for i = 0 to n)`."],
  ["sum(value for i = a to b)", "Adds the value up, for each `i` from `a` to `b`. An empty range gives 0."],
  ["product(value for i = a to b)", "Multiplies the value up, for each `i` from `a` to `b`. An empty range gives 1."],
  ["erf(x)", "The error function."],
  ["erfc(x)", "`1 - erf(x)`, accurate in the tail. The normal distribution function is `erfc(-x / sqrt(2)) / 2`."],
  ["gamma(x)", "The gamma function: `gamma(n + 1)` is the factorial of `n`."],
  ["lgamma(x)", "The logarithm of the size of `gamma(x)`, which does not overflow as that does."],
  ["random(seed, i)", "The `i`-th uniform draw of a seed, above 0 and below 1. The same arguments give the same draw."],
  ["normal(seed, i)", "The `i`-th standard normal draw of a seed. The same arguments give the same draw."],
  ["stirling1(n, k)", "The Stirling number of the first kind, with its sign."],
  ["stirling2(n, k)", "The Stirling number of the second kind."],
  ["below(a, b)", "1 if `a < b`, and otherwise 0."],
  ["above(a, b)", "1 if `a > b`, and otherwise 0."],
  ["inside(x, low, high)", "1 if `x` is from `low` to `high`, and otherwise 0."],
  ["outside(x, low, high)", "1 if `x` is below `low` or above `high`, and otherwise 0."],
  ["true(condition, a, b)", "`b` if the condition is 0, and otherwise `a`. Only that one is evaluated."],
  ["if(condition, a, b)", "`b` if the condition is 0, and otherwise `a`. Only that one is evaluated."],
  ["and(a, b, ...)", "1 if none is 0, and otherwise 0. It stops at the first that is."],
  ["or(a, b, ...)", "1 if any is not 0, and otherwise 0. It stops at the first that is not."],
  ["not(x)", "1 if `x` is 0, and otherwise 0."],
  ["push(x)", "Puts `x` on the stack, where it is `_A`, and gives it. It must be a clause's whole value."],
  ["length(list)", "How many numbers a list or an array holds."],
]);
