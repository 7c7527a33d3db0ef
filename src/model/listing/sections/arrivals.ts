import { refuse } from "../../../source/problem.js";
import { part } from "../layout/line.js";
import { choose, isYes } from "../layout/phrases.js";
import * as problems from "../problems.js";
import { clause, declare, logicIn, nameIn, numberIn } from "./cells.js";
import { table } from "./conversion.js";
import * as heading from "./headings.js";

export const convertArrivals = table(
  {
    entity: heading.entity,
    location: heading.location,
    quantity: "Qty Each|Qty|Quantity|Cant. por Arribo|Cant. por Llegada|Cantidad",
    first: heading.firstTime,
    occurrences: "Occurrences|Ocurrencias",
    frequency: heading.frequency,
    logic: heading.logic,
    disable: heading.disable,
  },
  (rows, { out, log }) => {
    const [{ entity, location, quantity, first, occurrences, frequency, disable }] = rows;
    if (isYes(disable)) return out.comment(`A disabled arrival of ${entity.text} at ${location.text} is left out.`);
    const semicolon = quantity.text.includes(";") ? quantity.text.indexOf(";") : quantity.text.length;
    const cycle = part(quantity, semicolon + 1);
    if (/\d:\d\d ?[AP]M\b|@ ?\d+:\d\d/i.test(first.text)) refuse(problems.calendarTime(first.span));
    if (frequency.text && !occurrences.text) log.report(problems.assumedEndless(frequency.span));
    const head = [
      [" ", nameIn(entity, "an entity"), " at ", nameIn(location, "a location")],
      cycle.text && [" cycle ", nameIn(cycle, "a cycle")],
      [clause("quantity", part(quantity, 0, semicolon), "1"), clause("first", first, "0")],
      [clause("occurrences", occurrences), clause("every", frequency)],
    ];
    const logic = logicIn(rows);
    if (logic.length === 0) out.line("arrival", head);
    else out.block("arrival", [head, " do"], () => out.logic(logic));
  },
);

export const convertCycles = table(
  {
    name: heading.name,
    measure: "Qty / %|Qty/%|Cant. / %|Cant./%|Cantidad / %",
    cumulative: heading.cumulative,
    time: "Time (Hours)|Time|Tiempo (Horas)|Tiempo",
    amount: "Value|Valor|Qty / %|Qty/%",
  },
  (rows, { out }) => {
    const [{ name, measure, cumulative }] = rows;
    const kind = choose(measure, "measure", { percent: "Percent|%|Porcentaje", quantity: "Quantity|Qty|Cantidad" });
    out.block("cycle", [" ", declare(name, out), ` ${kind}`, isYes(cumulative) && " cumulative"], () => {
      for (const { time, amount } of rows) {
        if (time.text || amount.text) out.indented(1, numberIn(time, "a time"), " hr, ", numberIn(amount, "an amount"));
      }
    });
  },
  ["time", "amount"],
);
