// Random shops on networks.
import fc from "fast-check";
import { randomShop } from "./random-models.js";

const node = fc.constantFrom("N0", "N1", "N2", "N3", "N4");
const sometimes = (text: fc.Arbitrary<string>) => fc.oneof(fc.constant(""), text);
const motion = fc
  .tuple(
    node.map((home) => `on Net home ${home} speed 20`),
    fc.constantFrom("", "return_home"),
    fc.constantFrom("", "serve nearest", "serve random"),
    fc.constantFrom("", "handover"),
    sometimes(node.map((at) => `off_shift_node ${at} break_node N1`)),
    fc.constantFrom("", "pickup 0.5 deposit 0.25 full_speed 10", "accelerate 0.01 decelerate 0.02"),
  )
  .map((clauses) => clauses.join(" "));

/** A random shop, put on a ring with a chord. */
export const randomFloor = fc
  .record({
    shop: randomShop,
    kind: fc.constantFrom("passing", "nonpassing"),
    isTimed: fc.boolean(),
    paths: fc.array(fc.tuple(fc.constantFrom(0, 5, 10, 20), fc.constantFrom("", "oneway")), {
      minLength: 6,
      maxLength: 6,
    }),
    limits: fc.uniqueArray(node, { maxLength: 2 }),
    places: fc.array(node, { minLength: 4, maxLength: 4 }),
    motions: fc.tuple(motion, fc.oneof(motion, fc.constant("pick least_used pickup 1"))),
    search: sometimes(
      fc.tuple(node, fc.constantFrom("", "exclusive")).map(([at, how]) => `work_search R1 at ${at} ${how} in L1, L0`),
    ),
    parking: sometimes(fc.tuple(node, node, node).map(([at, ...spots]) => `park_search R1 at ${at} to ${spots}`)),
    shift: sometimes(
      fc.constantFrom("99, 99, 99, 99", "100, 0, 400, 99").map((ranks) => `shift Day for R1.1, R2 priorities ${ranks}`),
    ),
    lane: fc.constantFrom("", "", "length 300", "conveyor length 6 speed 6"),
    patience: fc.constantFrom("", " IN 1"),
    venue: sometimes(node.map((at) => `node ${at}`)),
  })
  .map(({ shop, kind, isTimed, paths, limits, places, motions, search, parking, shift, lane, patience, venue }) => {
    const locations = ["Source", "L0", "L1", "L2"].filter((name) => shop.includes(`location ${name}`));
    const measure = (size: number) => (isTimed ? `time ${size / 10}` : `length ${size}`);
    const body = shop
      .replace(/(to EXIT \w+) do .*/g, "$1")
      .replace(/(GET .*?)( Timed)/g, `$1${patience}$2`)
      .replaceAll("MOVE FOR 1", "MOVE ON Net")
      .replaceAll("FOR 1 THEN FREE", "THEN FREE")
      .replace("location Source capacity 12", `$& ${lane}`)
      .replace("resource R1 units 2", `$& ${motions[0]}`)
      .replace("resource R2 units 3", `$& ${motions[1]}`)
      .replaceAll("downtime R1", `$& ${venue}`);
    return `${body}
      network Net ${kind}
        ${paths.map(([size, way], at) => `path N${at % 5} to N${at < 5 ? (at + 1) % 5 : 2} ${measure(size)} ${way}`).join("\n")}
        ${limits.map((name, at) => `node ${name} limit ${at + 1}`).join("\n")}
        ${locations.map((name, at) => `interface ${name} at ${places[at]}`).join("\n")}
      end_network
      ${search}
      ${parking}
      calendar Day
        work Mon 00:00 to 00:12
        work Mon 00:16 to 23:00
        break Mon 00:04 to 00:07
      end_calendar
      ${shift}
      ${["entry", "exit"].map((side) => `node_${side} R1 at N2\nXSUB(Lib, "clock", CLOCK())\nend_node_${side}`).join("\n")}`;
  });
