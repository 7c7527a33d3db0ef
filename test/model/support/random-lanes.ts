// Conveyors, queues and prices to add to a random model.
import fc from "fast-check";

const lane = fc.record({
  clauses: fc.constantFrom("", "length 150", "conveyor length 5 speed 2", "conveyor length 7 speed 3 nonaccumulating"),
  moves: fc.boolean(),
});
export const lanes = fc.array(lane, { minLength: 3, maxLength: 3 });
type Lanes = typeof lanes extends fc.Arbitrary<infer Value> ? Value : never;

/** A station stays as it is if its logic is barred on the lane drawn for it. */
export function withLanes(source: string, drawn: Lanes) {
  let result = source.replace("entity E0, E1,", "entity E0 length 2\nentity E1 length 1.5\nentity");
  drawn.forEach(({ clauses, moves }, index) => {
    const head = `process ALL at L${index}\n`;
    const logic = source.split(head)[1]?.split("routing")[0] ?? "";
    const [begets, gathers] = [/CREATE|SPLIT|UNGROUP|UNLOAD/.test(logic), /ACCUM|COMBINE|GROUP/.test(logic)];
    const isBelt = clauses.includes("conveyor");
    if (!clauses || (begets && (isBelt || gathers)) || (gathers && clauses.includes("nonaccumulating"))) return;
    result = result.replace(`location L${index} `, `location L${index} ${clauses} `);
    if (!begets && (moves || (isBelt && gathers))) result = result.replace(head, `${head}MOVE Probe()\n`);
  });
  return result;
}

/** The belts that do not accumulate get one drive. */
export function withOneDrive(source: string) {
  const heads = source.match(/location L\d .*nonaccumulating.*/g) ?? [];
  return heads.reduce((text, head, index) => {
    const drive = index > 0 ? ` driven_by ${heads[index - 1].split(" ")[1]}` : "";
    return text.replace(head, head.replace(/units \d/, "") + drive);
  }, source);
}

/** Only entities hold resources, and none works on after its ROUTE. So all that is spent is spent on some entity. */
export function priced(source: string, rate: number) {
  return source
    .replace(/^(\s*downtime .*\n)[\s\S]*?end_downtime/gm, "$1WAIT 2\nend_downtime")
    .replaceAll("ROUTE 1 Timed(1)", "ROUTE 1")
    .replace(/location (L\d|Last) /g, "$&cost 7 per min ")
    .replace(/resource R\d /g, `$&cost ${rate} per min use_cost 3 `)
    .replace(
      /^(\s*entity E0.*)$/m,
      (line) => `${line.replace(", Part", "")}\nentity ${line.includes("Part") ? "Part" : "Spare"} cost 11`,
    );
}

export const sumOf = (table: Record<string, { costs: object }>, column: string) =>
  Object.values(table).reduce((sum, { costs }) => sum + costs[column], 0);
