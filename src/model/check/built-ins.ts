// The built-in functions, as rows. Adding one takes a row here and a helper in the runtime.
import type * as runtime from "../runtime/index.js";
import type { Call } from "../syntax/tree.js";
import type { Ability } from "./contexts.js";

type Helper = keyof typeof runtime;

/** A place is a location or one of its units; a facility is a location or a resource. */
export type ArgumentKind = "number" | "entity" | "resource" | "place" | "facility" | "timeUnit" | "array" | "file";

export interface BuiltIn {
  readonly helper: Helper;
  readonly parameters: readonly ArgumentKind[];
  /** Set if the last parameter may be left out. */
  readonly optional?: 1;
  /** Set if it takes two numbers or more, which its helper combines two at a time. */
  readonly isVariadic?: true;
  /** Set if a WAIT UNTIL may test it, by watching the location or resource that is its first argument. */
  readonly isGauge?: true;
  /** None for pure mathematics. */
  readonly needs?: Ability;
  /** Whether the helper takes the task first, or the place of the call last. With both, the place comes second. */
  readonly takes?: "task" | "site" | "both";
  /** Whether the model's `start` must be a date. */
  readonly isDated?: true;
}

const functionRows = {
  round: { helper: "roundToWhole", parameters: ["number"] },
  trunc: { helper: "truncate", parameters: ["number"] },
  real: { helper: "identity", parameters: ["number"] },
  exp: { helper: "exponentiate", parameters: ["number"], takes: "site" },
  ln: { helper: "logarithm", parameters: ["number"], takes: "site" },
  sqrt: { helper: "squareRoot", parameters: ["number"], takes: "site" },
  clock: { helper: "readClock", parameters: ["timeUnit"], optional: 1, needs: "system", takes: "task" },
  contents: { helper: "contentsOf", parameters: ["place", "entity"], optional: 1, needs: "system", isGauge: true },
  freecap: { helper: "freeCapacityOf", parameters: ["place"], needs: "system", isGauge: true },
  cap: { helper: "capacityOf", parameters: ["place"], needs: "system" },
  entries: { helper: "entriesOf", parameters: ["place"], needs: "system" },
  units: { helper: "unitsOf", parameters: ["facility"], needs: "system" },
  freeunits: { helper: "freeUnitsOf", parameters: ["facility"], needs: "system", isGauge: true },
  entity: { helper: "entityIndex", parameters: [], needs: "entity", takes: "task" },
  location: { helper: "locationIndex", parameters: [], needs: "location", takes: "task" },
  resqty: { helper: "ownedQuantity", parameters: ["resource"], optional: 1, needs: "holdings", takes: "task" },
  ownedresource: { helper: "ownedResource", parameters: ["number"], optional: 1, needs: "holdings", takes: "task" },
  ownedresourceunit: {
    helper: "ownedResourceUnit",
    parameters: ["number"],
    optional: 1,
    needs: "holdings",
    takes: "task",
  },
  objectid: { helper: "entitySerial", parameters: [], needs: "entity", takes: "task" },
  groupqty: { helper: "carriedQuantity", parameters: ["entity"], optional: 1, needs: "entity", takes: "task" },
  threadnum: { helper: "threadNumber", parameters: [], needs: "system", takes: "task" },
  downqty: { helper: "downUnitsOf", parameters: ["facility"], needs: "system" },
  timesused: { helper: "timesUsedOf", parameters: ["resource"], needs: "system" },
  locstate: { helper: "stateCodeOf", parameters: ["place"], needs: "system" },
  percentutil: {
    helper: "percentUtilized",
    parameters: ["facility", "number"],
    optional: 1,
    needs: "system",
    takes: "both",
  },
  percentop: { helper: "percentOperating", parameters: ["place"], needs: "system" },
  variable: { helper: "getVariableAt", parameters: ["number"], needs: "system", takes: "both" },
  arraydims: { helper: "dimensionsOf", parameters: ["array"] },
  arraydimsize: { helper: "dimensionSize", parameters: ["array", "number"], takes: "site" },
  getreplicationnum: { helper: "replicationNumber", parameters: [], needs: "data", takes: "task" },
  dtdelay: { helper: "downtimeDelay", parameters: ["timeUnit"], optional: 1, needs: "downtime", takes: "task" },
  resource: { helper: "downResource", parameters: [], needs: "resource", takes: "task" },
  resourceunit: { helper: "downResourceUnit", parameters: [], needs: "resource", takes: "task" },
  preemptor: { helper: "preemptorIndex", parameters: [], needs: "preemption", takes: "task" },
  timeleft: { helper: "preemptedTimeLeft", parameters: [], needs: "preemption", takes: "task" },
} as const satisfies Record<string, BuiltIn>;

/** These names are not reserved: a subroutine, a table or a distribution of the same name hides the function. */
const hideableRows = {
  min: { helper: "lesserOf", parameters: ["number", "number"], isVariadic: true },
  max: { helper: "greaterOf", parameters: ["number", "number"], isVariadic: true },
  abs: { helper: "absoluteValue", parameters: ["number"] },
  getcost: { helper: "entityCost", parameters: [], needs: "costs", takes: "task" },
  getresrate: { helper: "resourceRate", parameters: ["resource"], optional: 1, needs: "costs", takes: "both" },
  calyear: { helper: "calendarYear", parameters: [], needs: "system", takes: "task", isDated: true },
  calmonth: { helper: "calendarMonth", parameters: [], needs: "system", takes: "task", isDated: true },
  caldom: { helper: "calendarDayOfMonth", parameters: [], needs: "system", takes: "task", isDated: true },
  calday: { helper: "calendarWeekday", parameters: [], needs: "system", takes: "task" },
  calhour: { helper: "calendarHour", parameters: [], needs: "system", takes: "task" },
  calmin: { helper: "calendarMinute", parameters: [], needs: "system", takes: "task" },
  dtleft: { helper: "absenceLeft", parameters: ["timeUnit"], optional: 1, needs: "absence", takes: "task" },
  dtlength: { helper: "absenceLength", parameters: ["timeUnit"], optional: 1, needs: "absence", takes: "task" },
  forlocation: { helper: "isForLocation", parameters: [], needs: "shift", takes: "task" },
  forresource: { helper: "isForResource", parameters: [], needs: "shift", takes: "task" },
  eof: { helper: "isAtEnd", parameters: ["file"], needs: "data", takes: "site" },
  last: { helper: "lastNode", parameters: [], needs: "nodeEntry", takes: "task" },
  next: { helper: "nextNode", parameters: [], needs: "nodeExit", takes: "task" },
  distancetraveled: {
    helper: "distanceTravelled",
    parameters: ["resource", "number"],
    optional: 1,
    needs: "system",
    takes: "both",
  },
} as const satisfies Record<string, BuiltIn>;

/** ENTITY() with an argument. */
const memberRow = { helper: "memberIndex", parameters: ["number"], needs: "entity", takes: "both" } as const;

/** After its parameters each takes an optional stream, and some then take a shift. */
export interface Distribution {
  readonly helper: Helper;
  readonly parameters: number;
  readonly shifts?: true;
  /** Whether any parameters will do, so that the helper takes no place of the call. */
  readonly cannotFail?: true;
}

const distributionRows = {
  rand: { helper: "sampleRand", parameters: 1, cannotFail: true },
  u: { helper: "sampleUniform", parameters: 2 },
  n: { helper: "sampleNormal", parameters: 2 },
  e: { helper: "sampleExponential", parameters: 1, shifts: true },
  t: { helper: "sampleTriangular", parameters: 3 },
  l: { helper: "sampleLognormal", parameters: 2, shifts: true },
  er: { helper: "sampleErlang", parameters: 2 },
  g: { helper: "sampleGamma", parameters: 2, shifts: true },
  w: { helper: "sampleWeibull", parameters: 2, shifts: true },
  b: { helper: "sampleBeta", parameters: 4 },
  bi: { helper: "sampleBinomial", parameters: 2 },
  p: { helper: "samplePoisson", parameters: 1 },
  geo: { helper: "sampleGeometric", parameters: 1 },
  ig: { helper: "sampleInverseGaussian", parameters: 2, shifts: true },
  p5: { helper: "samplePearson5", parameters: 2, shifts: true },
  p6: { helper: "samplePearson6", parameters: 3, shifts: true },
} as const satisfies Record<string, Distribution>;

type RowOf<Rows> = Rows[keyof Rows];
export type Row = RowOf<typeof functionRows & typeof hideableRows & typeof distributionRows> | typeof memberRow;

export const functions: ReadonlyMap<string, BuiltIn> = new Map(Object.entries(functionRows));
export const hideableFunctions: ReadonlyMap<string, BuiltIn> = new Map(Object.entries(hideableRows));
export const distributions: ReadonlyMap<string, Distribution> = new Map(Object.entries(distributionRows));

/** The function that a call means, unless the model has hidden it. */
export function functionFor({ name: { key }, args }: Call): BuiltIn | undefined {
  return key === "entity" && args.length > 0 ? memberRow : (functions.get(key) ?? hideableFunctions.get(key));
}

/** These turn an index into a name. */
export const converters = { entity: "ENT", location: "LOC", resource: "RES" } as const;

/** The calls that can stand for an element, with its kind. */
export const indexFunctions: ReadonlyMap<string, keyof typeof converters> = new Map([
  ["ent", "entity"],
  ["entity", "entity"],
  ["loc", "location"],
  ["location", "location"],
  ["res", "resource"],
  ["resource", "resource"],
  ["ownedresource", "resource"],
]);

export const stringFunctions: ReadonlySet<string> = new Set([
  "ent",
  "loc",
  "res",
  "char",
  "format",
  "scenarioname",
  "sysclock",
]);

export const builtInNames: ReadonlySet<string> = new Set([
  ...functions.keys(),
  ...distributions.keys(),
  ...stringFunctions,
  "xsub",
]);

export function isBuiltIn(key: string): boolean {
  return builtInNames.has(key);
}
