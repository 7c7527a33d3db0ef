// All that generated code may call. Nothing under this folder imports from outside it, or does anything on import.

export {
  accumulate,
  addGathering,
  combineEntities,
  groupEntities,
  matchEntity,
  ungroup,
  unload,
} from "./assembly/batches.js";
export { carriedQuantity, memberIndex } from "./assembly/cargo.js";
export { createEntities, orderEntities, renameEntity, splitEntity } from "./assembly/offspring.js";
export { expectDispatches, joinEntities, loadEntities, sendFor } from "./assembly/requests.js";
export { addArrival } from "./flow/arrivals.js";
export { withRules, withServeRule } from "./flow/decisions.js";
export { addCalledDowntime, addDowntime, callDowntime } from "./flow/downtimes.js";
export { addEntityType } from "./flow/entity.js";
export { route } from "./flow/journey.js";
export { addLocation } from "./flow/location.js";
export { moveFor, moveWith } from "./flow/move.js";
export { addProcess } from "./flow/records.js";
export { addSetup } from "./flow/setups.js";
export { toDuration, wait } from "./kernel/timer.js";
export * from "./logic/arithmetic.js";
export { activate, beginThread, countPass, deeper, evaluated, waitOnResult, withoutWaiting } from "./logic/calls.js";
export { addCondition, waitUntil } from "./logic/conditions.js";
export * from "./logic/data.js";
export * from "./logic/distributions.js";
export * from "./logic/files.js";
export * from "./logic/indirect.js";
export * from "./logic/messages.js";
export * from "./logic/queries.js";
export * from "./logic/status.js";
export { addStream, streamAt } from "./logic/streams.js";
export { addDistribution, addTable, interpolate, sampleTable } from "./logic/tables.js";
export * from "./logic/text.js";
export { freeAll, freeOwned, freeUnits, ownedQuantity, ownedResource, ownedResourceUnit } from "./resources/free.js";
export { getMany, getOne, need } from "./resources/requests.js";
export { addResource } from "./resources/resource.js";
export { useMany, useOne } from "./resources/use.js";
export { endWarmup, resetFigures, saveReport } from "./statistics/control.js";
export { createModel } from "./study/model.js";
export { precompiledVariants } from "./study/precompiled.js";
