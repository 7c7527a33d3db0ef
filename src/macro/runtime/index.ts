// All that generated code may call. Compiled just in time, it gets these very functions;
// an emitted module gets copies of those it uses.
export { isSameFunction } from "../../math/engine.js";
export { powerTable } from "../../math/power-table.js";
export * from "./arithmetic.js";
export { failedAt, withMap } from "./batch.js";
export { isArrayOrView } from "./columns.js";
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
export { elementOf, invalidList, newArray, noElement, once } from "./lists.js";
export { withMapTable } from "./map-table.js";
export { fellIntoCycle, precisionNotReached } from "./precision.js";
export { Script } from "./script.js";
export { growColumn, newColumn, trimColumn, withSequences } from "./sequences.js";
export { countOf, isPrecision } from "./stops.js";
export { bytesOf } from "./vectors/kernel.js";
export { withLongCalls } from "./vectors/long-call.js";
export { vectorSweep } from "./vectors/sweep.js";
