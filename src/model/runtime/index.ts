// All that generated code may call. Nothing under this folder imports from outside it, or does anything on import.

export { addArrival, arrivalAgenda } from "./features/arrivals/arrivals.js";
export {
  accumulate,
  addGathering,
  addUnmatched,
  combineEntities,
  groupEntities,
  matchEntity,
  ungroup,
  unload,
} from "./features/assembly/batches.js";
export { closeLoad, joinEntities, loadEntities, sendFor } from "./features/assembly/calls.js";
export { carriedQuantity, memberIndex } from "./features/assembly/cargo.js";
export { addDocks, awaitCall, fallbacksOnly } from "./features/assembly/docks.js";
export { expectLeftovers } from "./features/assembly/leftovers.js";
export {
  createEntities,
  expectOrders,
  orderEntities,
  renameEntity,
  splitEntity,
} from "./features/assembly/offspring.js";
export { addCondition, givenSubscript, limitWriters, waitUntil } from "./features/conditions/conditions.js";
export { skipOffShiftCosts, watchOffShiftCosts } from "./features/costs/off-shift.js";
export * from "./features/costs/statements.js";
export { addCycle, addCycleArrival } from "./features/cycles/cycles.js";
export { addArrayCycle } from "./features/cycles/from-array.js";
export * from "./features/data/data.js";
export {
  dimensionSize,
  dimensionsOf,
  getText,
  getVariableAt,
  mapArray,
  setText,
  setVariableAt,
  unmapArray,
  withRoomFor,
  withTexts,
  withValues,
} from "./features/data/indirect.js";
export {
  calendarDayOfMonth,
  calendarHour,
  calendarMinute,
  calendarMonth,
  calendarWeekday,
  calendarYear,
  runUntil,
  setStart,
} from "./features/dates/dates.js";
export {
  attributeKey,
  pickUnitsBy,
  queueByAge,
  queueByKey,
  queueByType,
  serveByKey,
} from "./features/decisions/decisions.js";
export { admitBy, admitBySource } from "./features/decisions/entrance.js";
export {
  addCalledDowntime,
  addClockDowntime,
  addEntryDowntime,
  addUsageDowntime,
  callDowntime,
} from "./features/downtimes/downtimes.js";
export { relieveAlways } from "./features/downtimes/losses.js";
export { downResource, downResourceUnit, downtimeDelay } from "./features/downtimes/occurrence.js";
export { addSetup } from "./features/downtimes/setups.js";
export * from "./features/files/files.js";
export { addMeasures } from "./features/formulas/measures.js";
export { gaugeOf } from "./features/gauges/gauges.js";
export { queueAtRandom, serveAtRandom } from "./features/lottery/lottery.js";
export * from "./features/mathematics/arithmetic.js";
export * from "./features/mathematics/distributions.js";
export { addDistribution, addTable, interpolate, sampleTable } from "./features/mathematics/tables.js";
export * from "./features/mathematics/text.js";
export { addLogs, logElapsed } from "./features/messages/logs.js";
export * from "./features/messages/messages.js";
export { logInPeriod, observeValue, openNotebook } from "./features/messages/observations.js";
export * from "./features/moves/moves.js";
export { withDistances } from "./features/networks/distances.js";
export { addNetwork } from "./features/networks/network.js";
export { moveOn } from "./features/networks/walk.js";
export { getWithin, leaveAfter, waitUntilWithin } from "./features/patience/patience.js";
export { addPeriods } from "./features/periods/periods.js";
export { contestLocation } from "./features/preemption/contest.js";
export { contestResource } from "./features/preemption/seizure.js";
export * from "./features/preemption/victim-logic.js";
export {
  exposeElements,
  probeEntry,
  probeExit,
  probeOffset,
  probeStatement,
  probeValue,
} from "./features/probes/probes.js";
export * from "./features/queries/queries.js";
export * from "./features/reports/reports.js";
export * from "./features/requests/free.js";
export * from "./features/requests/use.js";
export { getWant, getWants, need, want } from "./features/requests/wants.js";
export { addBlock, claimRoute, drawLine, firstTrueLine } from "./features/routing/blocks.js";
export {
  chooseBy,
  preferAny,
  preferEmpty,
  preferFirst,
  preferInTurn,
  preferLongestEmpty,
  preferRoomiest,
} from "./features/routing/choice.js";
export * from "./features/routing/route.js";
export { addArrivalFile } from "./features/sheets/arrivals.js";
export { exportArray } from "./features/sheets/exports.js";
export { formulaAt, importFormulas, importNumbers, importTexts } from "./features/sheets/imports.js";
export { addResetStream, keepArray } from "./features/sheets/keeping.js";
export {
  absenceLeft,
  absenceLength,
  isForLocation,
  isForResource,
  setAbsencePriority,
  skipAbsence,
} from "./features/shifts/absence.js";
export { addCalendar } from "./features/shifts/calendar.js";
export { addShift, skipOffShiftDowntimes, withoutEmpty } from "./features/shifts/shifts.js";
export { measureEntity, measureInMetres } from "./features/sizes/sizes.js";
export { addStaffing, largestCount } from "./features/staffing/plan.js";
export * from "./features/subroutines/calls.js";
export { shareDrive } from "./features/tracks/drive.js";
export { layConveyor, layQueue } from "./features/tracks/track.js";
export {
  awaitTurn,
  beforeGathering,
  beforeOffspring,
  finishTravel,
  moveAlong,
  takeTurn,
} from "./features/tracks/travel.js";
export { addHandling, bringUnits, carry } from "./features/vehicles/carry.js";
export { addFleet } from "./features/vehicles/dispatch.js";
export { distanceTravelled } from "./features/vehicles/fleet.js";
export { pickByHistory } from "./features/vehicles/picks.js";
export { lastNode, nextNode } from "./features/vehicles/vehicle.js";
export { numberText, toPriority, toQuantity } from "./kernel/numbers.js";
export { addStream, streamAt, streamOf } from "./kernel/streams.js";
export { localsOf, resumeAfter, resumeAt } from "./kernel/task.js";
export { wait } from "./plant/actor.js";
export { claimExit, claimPlace } from "./plant/claims.js";
export { getUnits } from "./plant/demand.js";
export { addEntityType } from "./plant/entity.js";
export {
  arrive,
  becomeOutput,
  beginMove,
  countRecord,
  deliver,
  exitModel,
  passOn,
  setOut,
  stay,
} from "./plant/journey.js";
export { addLocation } from "./plant/location.js";
export { addLine, addProcess, legOf, setJourney } from "./plant/records.js";
export { addResource } from "./plant/resource.js";
export { expectCaptures, expectDispatches, unitAt } from "./plant/simulation.js";
export { addVariable, initializeVariable, setVariable } from "./plant/variable.js";
export { measureResources, measureVariables } from "./results/collect.js";
export { ticksOf } from "./results/period.js";
export { deadlockSearch } from "./run/deadlock.js";
export { compareScenarios } from "./study/comparison.js";
export { FullSummarizer } from "./study/full-summary.js";
export { LogSummarizer } from "./study/log-summary.js";
export { createModel, precompiledVariants } from "./study/model.js";
export { planRun } from "./study/settings.js";
export { Writings, WritingsAndExports } from "./study/writings.js";
