// All that generated code may call. Compiled just in time, it gets these very functions;
// an emitted module gets copies of those it uses.
export { failedAt, withMap } from "./batch.js";
export {
  diverged,
  invalidArgument,
  iterationLimit,
  precisionWithDownCounter,
  precisionWithoutTerm,
} from "./faults.js";
export { growFrames, sharedFrames } from "./frames.js";
export { exp10, inside, mod, outside, round, square } from "./functions.js";
export { Script } from "./script.js";
export { stirling1, stirling2 } from "./stirling.js";
export { countOf, isPrecision } from "./stops.js";
