// The helpers that only calculate: all that an expression without lists or macros can call.
export * from "../../math/index.js";
export { roundDecimal, roundTo } from "./decimals.js";
export { exp10, gcd, inside, mod, mulmod, outside, portableExp10, powmod, round, square } from "./functions.js";
export { stirling1, stirling2 } from "./stirling.js";
