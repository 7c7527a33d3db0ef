// Short ways to write the models whose timelines are worked out on paper.
import { run } from "./models.js";

/** `Show` displays the clock, the entity's type and serial, and its location, as in `5 A2@Hall`. */
const prelude = `
  entity A, B, C
  location Hall capacity inf
  attribute Serial integer
  variable Count integer
  macro Show = DISPLAY CLOCK() $ " " $ ENT(ENTITY()) $ Serial $ "@" $ LOC(LOCATION())
`;

export function plant(...parts: string[]) {
  return [prelude, ...parts].join("\n");
}

/** The messages of a plant, with commas between them. */
export function timeline(...parts: string[]) {
  return run(plant(...parts)).output.join(", ");
}

/** Arrivals that take serials from 1, across all rows. */
export function arrive(head: string, logic = "") {
  return `arrival ${head} do\nINC Count Serial = Count\n${logic}\nend_arrival`;
}

/** A process with one routing block, which by default leads to EXIT. */
export function step(head: string, logic: string, ...lines: string[]) {
  return `process ${head}\n${logic}\nrouting 1\n${lines.join("\n") || "ALL to EXIT"}\nend_process`;
}

/** A location at which every entity shows itself, works and exits. */
export function station(name: string, clauses: string, time: number | string) {
  return `location ${name} ${clauses}\n${step(`ALL at ${name}`, `Show WAIT ${time}`)}`;
}
