import { isYes } from "../layout/phrases.js";
import * as problems from "../problems.js";
import {
  clause,
  disableHeading,
  entityHeading,
  firstTimeHeading,
  frequencyHeading,
  locationHeading,
  logicHeading,
  logicIn,
  nameIn,
  refuse,
  table,
} from "./cells.js";

export const convertArrivals = table(
  {
    entity: entityHeading,
    location: locationHeading,
    quantity: "Qty Each|Qty|Quantity|Cant. por Arribo|Cant. por Llegada|Cantidad",
    first: firstTimeHeading,
    occurrences: "Occurrences|Ocurrencias",
    frequency: frequencyHeading,
    logic: logicHeading,
    disable: disableHeading,
  },
  (rows, { out, log }) => {
    const [{ entity, location, quantity, first, occurrences, frequency, disable }] = rows;
    if (isYes(disable)) return out.comment(`A disabled arrival of ${entity.text} at ${location.text} is left out.`);
    if (quantity.text.includes(";")) refuse(problems.unsupported("An arrival cycle", quantity.span));
    if (/\d:\d\d ?[AP]M\b|@ ?\d+:\d\d/i.test(first.text)) refuse(problems.unsupported("A calendar time", first.span));
    if (frequency.text && !occurrences.text) log.report(problems.assumedEndless(frequency.span));
    const head = [
      [" ", nameIn(entity, "an entity"), " at ", nameIn(location, "a location")],
      [clause("quantity", quantity, "1"), clause("first", first, "0")],
      [clause("occurrences", occurrences), clause("every", frequency)],
    ];
    const logic = logicIn(rows);
    if (logic.length === 0) out.line("arrival", head);
    else out.block("arrival", [head, " do"], () => out.logic(logic));
  },
);
