// The library functions, each with one definition that gives the same bits on every engine.
//
// Those that ECMAScript also has, but for `pow`, follow the methods and coefficients of fdlibm, by Sun Microsystems, and
// so equal Node 20's. fdlibm compares only the first 21 bits of a number, which is why its thresholds look arbitrary.
// The order of each sum and product is part of a function's definition.
//
// The build reads these files too, and derives the vector form of a function from its text (`scripts/vector-forms.js`).
// Numbers are written where they are used, since an engine would fetch a named one at every call.
export { acos, asin, atan, atan2, cos, sin, tan } from "./circular.js";
export { cosh, exp, expm1, sinh, tanh } from "./exponential.js";
export { acosh, asinh, atanh, log, log1p, log2, log10 } from "./logarithm.js";
export { cbrt, hypot, hypot2, pow } from "./power.js";
export { normal, random } from "./random.js";
export { erf, erfc, gamma, lgamma } from "./special.js";
