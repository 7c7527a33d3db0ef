// Doubts the values of an array that is read as a whole: by a staffing plan, a cycle or a table of distances.
import { countOf, quote } from "../../source/wording.js";
import type { Element } from "./elements.js";
import * as problems from "./problems.js";
import type { Scope } from "./scope.js";

/** Whether its declaration has all the values that it starts with. */
export function isWrittenOut({ name }: Element<"array">, { elements }: Scope): boolean {
  return !elements.all("import").some(({ array }) => array.key === name.key) && !elements.mayDeclare(name);
}

/** `outcome` is what a 0 means there. */
export function doubtFewValues(array: Element<"array">, outcome: string, scope: Scope): void {
  const { name, sizes, values } = array;
  const cells = sizes.reduce((product, size) => product * Math.trunc(scope.bindings.constant(size) ?? Number.NaN), 1);
  if (!(values.length < cells && isWrittenOut(array, scope))) return;
  const given = `${quote(name.text)} has ${countOf(cells, "cell")} and ${countOf(values.length, "value")}`;
  const suggestion = "give a value for each cell, or import the array";
  scope.report(problems.suspicious(`${given}, so ${outcome} for the rest.`, suggestion, name.span));
}
