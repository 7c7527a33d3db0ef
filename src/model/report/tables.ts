// The tables of a run as data, for the terminal and for the page.
import type { Estimate } from "../runtime/study/estimate.js";
import type { Summary } from "../runtime/study/summary.js";
import type { Scale } from "./format.js";

export interface Column {
  readonly heading: string;
  /** The figure's name in the result. */
  readonly key: string;
  readonly scale: Scale;
}

export interface Row {
  readonly name: string;
  readonly cells: readonly (Estimate | undefined)[];
  readonly units: readonly Row[];
}

export interface Table {
  readonly title: string;
  /** The heading of the names. */
  readonly subject: string;
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
}

/** What the rows of all tables have in common. */
interface Element {
  readonly states?: object;
  readonly byUnit?: Readonly<Record<string, Element>>;
}

type Elements = readonly (readonly [name: string, element: object])[];

/** A heading that begins with `%` is that of a share. */
function columnsOf(headings: Record<string, string>): Column[] {
  return Object.entries(headings).map(([key, heading]) => ({
    key,
    heading: heading.replace(/^%/, ""),
    scale: heading.startsWith("%") ? "share" : key === "capacity" ? "capacity" : "number",
  }));
}

function table(
  title: string,
  subject: string,
  elements: Elements,
  headings: Record<string, string>,
  figuresOf: (element: Element) => object | undefined = (element) => element,
): Table {
  const columns = columnsOf(headings);
  const rowOf = ([name, element]: Elements[number]): Row => ({
    name,
    cells: columns.map(({ key }) => (figuresOf(element) as Record<string, Estimate | undefined>)[key]),
    units: Object.entries((element as Element).byUnit ?? {}).map(rowOf),
  });
  return { title, subject, columns, rows: elements.map(rowOf) };
}

export function stateTables({ locations, resources, resourceGroups, entities }: Summary): Table[] {
  const states = (title: string, subject: string, elements: Elements, headings: Record<string, string>): Table =>
    table(title, subject, elements, headings, (element) => element.states);
  const places = Object.entries(locations);
  return [
    states(
      "States of single-capacity locations",
      "Location",
      places.filter(([, place]) => "operation" in place.states),
      {
        operation: "%Operation",
        setup: "%Setup",
        waiting: "%Waiting",
        blocked: "%Blocked",
        down: "%Down",
        idle: "%Idle",
      },
    ),
    states(
      "States of larger locations",
      "Location",
      places.filter(([, place]) => "full" in place.states),
      { full: "%Full", partlyFull: "%Partly full", down: "%Down", empty: "%Empty" },
    ),
    states("States of resources", "Resource", [...Object.entries(resources), ...Object.entries(resourceGroups)], {
      inUse: "%In use",
      down: "%Down",
      idle: "%Idle",
    }),
    states("States of entities", "Entity", Object.entries(entities), {
      operation: "%Operation",
      moveLogic: "%Move logic",
      waiting: "%Waiting",
      blocked: "%Blocked",
    }),
  ];
}

const resourceHeadings = {
  units: "Units",
  scheduledTime: "Scheduled time",
  workTime: "Work time",
  timesUsed: "Times used",
  averageTimePerUse: "Time per use",
  utilization: "%Utilization",
};

/** Every table that has a row. */
export function allTables(summary: Summary): Table[] {
  const [singleStates, largerStates, resourceStates, entityStates] = stateTables(summary);
  const failures = Object.entries(summary.entities).flatMap(([entity, { failedArrivals }]) =>
    Object.entries(failedArrivals).map(([location, failed]) => [`${entity} at ${location}`, { failed }] as const),
  );
  return [
    table("Locations", "Location", Object.entries(summary.locations), {
      scheduledTime: "Scheduled time",
      capacity: "Capacity",
      entries: "Entries",
      averageTimePerEntry: "Time per entry",
      averageContents: "Avg contents",
      maximumContents: "Max",
      currentContents: "Now",
      utilization: "%Utilization",
    }),
    singleStates,
    largerStates,
    table("Resources", "Resource", Object.entries(summary.resources), resourceHeadings),
    table("Resource groups", "Group", Object.entries(summary.resourceGroups), resourceHeadings),
    resourceStates,
    table("Entities", "Entity", Object.entries(summary.entities), {
      exits: "Exits",
      inSystem: "In system",
      averageInSystem: "Avg in system",
      averageTimeInSystem: "Time in system",
      averageTimeInOperation: "Operation",
      averageTimeInMoveLogic: "Move logic",
      averageTimeWaiting: "Waiting",
      averageTimeBlocked: "Blocked",
    }),
    entityStates,
    table("Failed arrivals", "Arrival", failures, { failed: "Failed" }),
    table("Variables", "Variable", Object.entries(summary.variables), {
      changes: "Changes",
      averageTimePerChange: "Time per change",
      minimum: "Min",
      maximum: "Max",
      value: "Now",
      average: "Avg by time",
      averageObservation: "Avg by observation",
    }),
    table("Logs", "Log", Object.entries(summary.logs), {
      count: "Count",
      minimum: "Min",
      maximum: "Max",
      average: "Average",
    }),
  ].filter((found): found is Table => found !== undefined && found.rows.length > 0);
}

const maxUnitRows = 20;

/** The units that are listed under their location or resource, and a note for the rest. */
export function listedUnits({ units }: Row): { listed: readonly Row[]; note: string | undefined } {
  const more = units.length - maxUnitRows;
  return more > 1
    ? { listed: units.slice(0, maxUnitRows), note: `and ${more.toLocaleString("en-US")} more units` }
    : { listed: units, note: undefined };
}
