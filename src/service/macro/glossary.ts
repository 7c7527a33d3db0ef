// The words of the macro language.
import { glossary } from "../glossary.js";

export const keywords = glossary([
  ["macro Name [(a, list[], ...)]", "Defines a macro. Each iteration runs its clauses from top to bottom."],
  ["end_macro", "Ends a macro."],
  ["var x [= value], ...", "Declares variables, above the first clause. Each starts at its value, or at 0."],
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
  ["min(a, b, ...)", "The smallest."],
  ["max(a, b, ...)", "The largest."],
  ["stirling1(n, k)", "The Stirling number of the first kind, with its sign."],
  ["stirling2(n, k)", "The Stirling number of the second kind."],
  ["below(a, b)", "1 if `a < b`, and otherwise 0."],
  ["above(a, b)", "1 if `a > b`, and otherwise 0."],
  ["inside(x, low, high)", "1 if `x` is from `low` to `high`, and otherwise 0."],
  ["outside(x, low, high)", "1 if `x` is below `low` or above `high`, and otherwise 0."],
  ["true(condition, a, b)", "`b` if the condition is 0, and otherwise `a`. Only that one is evaluated."],
  ["push(x)", "Puts `x` on the stack, where it is `_A`, and gives it. It must be a clause's whole value."],
  ["length(list)", "How many numbers a list holds."],
]);
