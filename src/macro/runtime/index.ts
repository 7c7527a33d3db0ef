// All that generated code may call. Compiled just in time, it gets these very functions;
// an emitted module gets copies of those it uses.
export { isSameFunction } from "../../math/engine.js";
export * from "../../math/index.js";
export { powerTable } from "../../math/power-table.js";
export { failedAt, withMap } from "./batch.js";
export { isArrayOrView } from "./columns.js";
export { roundDecimal, roundTo } from "./decimals.js";
export {
  badRange,
  brokenContract,
  diverged,
  invalidArgument,
  iterationLimit,
  precisionWithDownCounter,
  precisionWithoutTerm,
  precisionWithStillState,
} from "./faults.js";
export { growFrames, sharedFrames } from "./frames.js";
export { exp10, inside, mod, outside, portableExp10, round, square } from "./functions.js";
export { elementOf, invalidList, newArray, noElement, once } from "./lists.js";
export { withMapTable } from "./map-table.js";
export { fellIntoCycle, precisionNotReached } from "./precision.js";
export { Script } from "./script.js";
export { growColumn, newColumn, trimColumn, withSequences } from "./sequences.js";
export { stirling1, stirling2 } from "./stirling.js";
export { countOf, isPrecision } from "./stops.js";
export { bytesOf } from "./vectors/kernel.js";
export { withLongCalls } from "./vectors/long-call.js";
export { vectorSweep } from "./vectors/sweep.js";
export { gcd, mulmod, powmod } from "./wholes.js";
