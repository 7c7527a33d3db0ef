// Locations, entities and resources.

import { refuse } from "../../../source/problem.js";
import { foldName } from "../../runtime/kernel/names.js";
import { type Cell, part, reworded } from "../layout/line.js";
import { type Choices, choose, meaningOf, phraseLength, says } from "../layout/phrases.js";
import type { Row } from "../layout/records.js";
import * as problems from "../problems.js";
import type { Piece } from "../writer.js";
import { checkStatistics, clause, declare, nameIn, numberIn, splitAtCommas, withoutUnit } from "./cells.js";
import { type Converter, table } from "./conversion.js";
import * as heading from "./headings.js";
import { motionClauses, pathClauses } from "./motion.js";

const unitsHeading = "Units|Unidades";
const oldest = "Oldest|Oldest by Priority|Longest Waiting|Más Tiempo|Más Antigua|Más Antiguo|";
const random = "Random|Aleatorio|Aleatoria|Al Azar";
const closest = "Closest|Más Cercano|Más Cercana|Más Cerca";

/** The first choice of each is the default. */
const rules = {
  admit: {
    oldest,
    random,
    fullest: "Least Available Capacity|Least Capacity|Least Cap|Least|Menor Capacidad Disponible|Menor Capacidad",
    last_used: "Last Selected Location|Last Selected|Last Loc|Last|Última Locación Seleccionada|Última Seleccionada",
  },
  queue: {
    none: "No Queuing|No Queue|None|Sin Cola|Sin Fila|Ninguna|",
    fifo: "FIFO|PEPS",
    lifo: "LIFO|UEPS",
    by_type: "By Type|Por Tipo",
  },
  pick: {
    first: "First Available|First|Primera Disponible|Primero Disponible|Primera|Primero|",
    turn: "By Turn|Turn|Por Turno|Por Turnos|Turno",
    most: "Most Available Capacity|Most Capacity|Most Cap|Most|Mayor Capacidad Disponible|Mayor Capacidad",
    fewest: "Fewest Entries|Fewest|Menos Entradas",
    random,
    longest_empty: "Longest Empty|Más Tiempo Vacía|Más Tiempo Vacío",
  },
  serve: { oldest: `${oldest}|${closest}` },
} satisfies Record<string, Choices<string>>;

const extremes = { highest: "Highest|Max|Máx|Mayor", lowest: "Lowest|Min|Mín|Menor" };

/** A rule is a phrase, or names an attribute: `Max(Due)`, `Lowest Due`. */
function ruleClause(keyword: keyof typeof rules, cell: Cell): Piece {
  const choices: Choices<string> = rules[keyword];
  const length = phraseLength(cell.text.replace(/[(:]/, " "), `${extremes.highest}|${extremes.lowest}`);
  if (length > 0 && keyword !== "pick" && !meaningOf(cell, choices)) {
    const rest = part(cell, length);
    const attribute = part(rest, /^[(:]/.test(rest.text) ? 1 : 0, rest.text.length - (rest.text.endsWith(")") ? 1 : 0));
    return [` ${keyword} ${choose(part(cell, 0, length), "rule", extremes)} `, nameIn(attribute, "an attribute")];
  }
  const rule = choose(cell, "rule", choices);
  return rule !== Object.keys(choices)[0] && [` ${keyword} `, reworded(cell, rule)];
}

const locationHeadings = {
  name: heading.name,
  capacity: "Cap|Cap.|Capacity|Capacidad",
  units: unitsHeading,
  stats: heading.stats,
  rules: "Rules|Reglas",
  cost: heading.cost,
};

type LocationRow = Row<keyof typeof locationHeadings>;

export const convertLocations: Converter = (section, conversion) => {
  const declared = new Map<string, LocationRow>();
  const convert = table(locationHeadings, ([row], { out, log, shiftedLocations }) => {
    const { name, capacity, units, stats, cost } = row;
    const parent = withoutUnit(name) !== name.text && declared.get(foldName(withoutUnit(name)));
    declared.set(foldName(name.text), row);
    checkStatistics(stats, log);
    if (parent) return checkUnit(row, parent);
    const slots = splitAtCommas(row.rules);
    const keywords = ["admit", "queue", "pick"] as const;
    const surplus = slots.slice(keywords.length).find(({ text }) => text);
    if (surplus) refuse(problems.unknownValue(surplus, "fourth rule", ["an entry, a queuing and a unit rule"]));
    declare(name, out);
    if (shiftedLocations.length > 0 || !says(units, "1|")) shiftedLocations.push(name);
    if (!capacity.text) refuse(problems.emptyCell("a capacity", capacity.span));
    const ruleClauses = keywords.map((keyword, index) => slots[index] && ruleClause(keyword, slots[index]));
    const sizes = [clause("capacity", capacity, "1"), clause("units", units, "1")];
    out.line("location ", name, sizes, ruleClauses, rateClause(cost));
  });
  convert(section, conversion);
};

/** The row of a unit says nothing new, unless the unit was edited apart from its location. */
function checkUnit(unit: LocationRow, parent: LocationRow): void {
  const [own, shared] = [splitAtCommas(unit.rules), splitAtCommas(parent.rules)];
  const pairs = [
    [unit.capacity, parent.capacity],
    [rateClause(unit.cost) ? unit.cost : undefined, parent.cost],
    ...own.map((rule, index) => [rule, shared[index]]),
  ];
  const [differing] =
    pairs.find(([cell, other]) => cell?.text && foldName(cell.text) !== foldName(other?.text ?? "")) ?? [];
  const odd = differing ?? (says(unit.units, "1|") ? undefined : unit.units);
  if (odd) refuse(problems.unsupported(`A unit that differs from its location (\`${odd.text}\`)`, odd.span));
}

export const convertEntities = table(
  { name: heading.name, speed: "Speed|Velocidad", stats: heading.stats, cost: heading.cost },
  (rows, { out, log, hasNetworks }) => {
    const [{ name, speed, stats }] = rows;
    checkStatistics(stats, log);
    const speedClause = hasNetworks && speed.text && [" speed ", numberIn(speed, "a speed")];
    out.line(
      "entity ",
      declare(name, out),
      speedClause,
      rows.map(({ cost }) => rateClause(cost)),
    );
  },
  ["cost"],
);

const searchHeading = "Search|Buscar|Búsqueda";

const unitSearches = {
  nearest: `${closest}|None|Ninguna|Ninguno|`,
  least_used: "Least Used|Least Utilized|Menos Usado|Menos Utilizado",
  longest_idle: "Longest Idle|Más Tiempo Ocioso|Más Tiempo Inactivo",
};

export const convertResources = table(
  {
    name: heading.name,
    units: unitsHeading,
    stats: heading.stats,
    unitSearch: `Res Search|Rec Buscar|${searchHeading}`,
    entitySearch: `Ent Search|Ent Buscar|${searchHeading}`,
    path: "Path|Ruta",
    motion: "Motion|Movimiento",
    cost: heading.cost,
  },
  (rows, { out, log }) => {
    const [{ name, units, stats, unitSearch, entitySearch }] = rows;
    checkStatistics(stats, log);
    const path = pathClauses(rows.map((row) => row.path));
    const isDynamic = path.length > 0;
    // With one unit there is nothing to choose. The nearest is the default, and off a network all are equally near.
    const pick = units.text === "1" ? "nearest" : choose(unitSearch, "search", unitSearches);
    out.line(
      ["resource ", declare(name, out), clause("units", units, "1"), path],
      motionClauses(
        rows.map(({ motion }) => motion),
        { isDynamic },
      ),
      pick !== "nearest" && [" pick ", reworded(unitSearch, pick)],
      isDynamic && says(entitySearch, closest)
        ? reworded(entitySearch, " serve nearest")
        : ruleClause("serve", entitySearch),
      rows.map(({ cost }) => rateClause(cost)),
    );
  },
  ["path", "motion", "cost"],
);

const costUnits = {
  sec: "sec|seg",
  min: "min",
  hr: "hr|hour|hora",
  day: "day|día",
  wk: "wk|sem",
  use: "use|uso",
};

/** A cost of 0 is left out, so that the model has no figures of costs. */
function amountIn(cell: Cell): Cell | undefined {
  return /^(?:0+(?:[.,]0*)?)?$/.test(cell.text) ? undefined : numberIn(cell, "a cost");
}

/** A Cost cell is `30/hr`, `4/use`, or an amount alone. */
function rateClause(cell: Cell): Piece {
  const slash = cell.text.lastIndexOf("/");
  const unit = slash < 0 ? undefined : meaningOf(part(cell, slash + 1), costUnits);
  const amount = /^0+(?:[.,]0*)? ?\/ ?\w+$/.test(cell.text) ? undefined : amountIn(unit ? part(cell, 0, slash) : cell);
  if (unit === "use") return amount && [" use_cost ", amount];
  return amount && [" cost ", amount, unit && unit !== "hr" && ` per ${unit}`];
}
