// Checks `driven_by`, and finds the conveyors that have one drive.
import type { Problem } from "../../source/problem.js";
import { quote } from "../../source/wording.js";
import { severalUnits } from "../runtime/features/tracks/drive.js";
import { lowestPreemptivePriority } from "../runtime/kernel/priority.js";
import { invalidClause } from "../syntax/problems.js";
import type { Place } from "../syntax/token.js";
import type { Expression, Name } from "../syntax/tree.js";
import { addTo, type Bindings, type Element, type Elements } from "./elements.js";
import * as problems from "./problems.js";
import type { Scope } from "./scope.js";

type Conveyor = Element<"location">;

/** The conveyor that drives another, itself or through others, and is driven by none. In a circle, some member of it. */
export function driverOf(conveyor: Conveyor, bindings: Bindings): Conveyor {
  const chain = new Set([conveyor]);
  let last = conveyor;
  for (last of chain) chain.add(bindings.of(last.drivenBy, "location") ?? last);
  return last;
}

/** Each driver, with all that it drives. */
export function drivesOf(elements: Elements, bindings: Bindings): Map<Conveyor, Conveyor[]> {
  const drives = new Map<Conveyor, Conveyor[]>();
  for (const location of elements.table("location"))
    if (location.drivenBy) addTo(drives, driverOf(location, bindings), location);
  return drives;
}

export function checkDrives(scope: Scope): void {
  const { elements, bindings } = scope;
  const driven = elements.table("location").filter(({ drivenBy }) => drivenBy);
  if (driven.length === 0) return;
  for (const { drivenBy } of driven) {
    const driver = scope.expect(drivenBy, "location");
    if (driver && drivenBy && !driver.nonaccumulating)
      scope.report(invalidClause(`${quote(driver.name.text)} is no \`nonaccumulating\` conveyor.`, drivenBy.span));
  }
  const drives = drivesOf(elements, bindings);
  // Each member of a circle is the driver of the next.
  const circular = [...drives.keys()].find(({ drivenBy }) => bindings.of(drivenBy, "location"));
  if (circular?.drivenBy) {
    const message = `${quote(circular.name.text)} is driven by itself, or by a conveyor that it drives.`;
    scope.report(invalidClause(message, circular.drivenBy.span));
  }
  for (const { name, units } of new Set([...drives.keys(), ...driven])) {
    if (units && (bindings.constant(units) ?? 1) >= 2) scope.report(invalidClause(severalUnits(name.text), units.span));
  }
  checkOutages(scope);
}

/** An outage that keeps loads out until the belt is empty stops the belt that feeds it, and with that, its own. */
function checkOutages(scope: Scope): void {
  const { elements, bindings } = scope;
  const waits = (priority: Expression | undefined): boolean =>
    !priority || (bindings.constant(priority) ?? Infinity) < lowestPreemptivePriority;
  function check(target: Name, what: string, span: Place): void {
    const location = elements.find(target);
    if (location?.kind === "location" && location.drivenBy) scope.report(mayJam(what, target, span));
  }
  for (const { target, priority, every, first, isIncomplete, span } of elements.all("downtime"))
    if ((every ?? first) && !isIncomplete && waits(priority)) check(target, "This downtime", span);
  for (const { calendar, members, priorities } of elements.all("shift")) {
    const week = elements.find(calendar);
    const hasBreaks = week?.kind === "calendar" && week.blocks.some(({ kind }) => kind === "break time");
    if (!waits(priorities?.[0]) && !(hasBreaks && waits(priorities?.[2]))) continue;
    for (const { target, span } of members) check(target, "An absence", span);
  }
}

function mayJam(what: string, { text }: Name, span: Place): Problem {
  const message = `${what} waits for ${quote(text)} to empty, which it cannot while a load that is kept out stops the drive.`;
  return problems.suspicious(message, "give it a priority of 100 or more, so that it stops the belts at once", span);
}
