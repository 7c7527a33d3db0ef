// The helpers that only calculate: all that an expression without lists or macros can call.
export * from "../../math/index.js";
export { roundDecimal, roundTo } from "./decimals.js";
export { exp10, inside, mod, outside, portableExp10, round, square } from "./functions.js";
export { stirling1, stirling2 } from "./stirling.js";
export { gcd, mulmod, powmod } from "./wholes.js";
