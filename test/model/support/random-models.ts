// Random shops in which everything contends with everything. Times are small whole numbers, so that ties are common.
import fc from "fast-check";

const time = fc.constantFrom("0", "1", "2", "3", "E(2)");
const priority = fc.constantFrom(0, 0, 50, 100, 200, 300);
const term = fc
  .tuple(fc.constantFrom("", "", "2 "), fc.constantFrom("R1", "R2"), priority)
  .map(([n, name, p]) => `${n}${name}, ${p}`);
const timedTerm = fc.tuple(term, time).map(([request, duration]) => `${request} FOR ${duration}`);
const joined = (item: fc.Arbitrary<string>) =>
  fc.oneof(
    item,
    fc.tuple(item, fc.constantFrom("AND", "OR"), item).map((parts) => parts.join(" ")),
  );

const step = fc.oneof(
  time.map((duration) => `Timed(${duration})`),
  joined(timedTerm).map((terms) => `USE ${terms}`),
  fc
    .tuple(fc.constantFrom("GET", "JOINTLY GET"), joined(term), time)
    .map(([verb, terms, duration]) => `${verb} ${terms} Timed(${duration}) FREE ALL`),
);
const logic = fc
  .array(step, { minLength: 1, maxLength: 2 })
  .map((steps) => steps.map((text) => `${text} Probe()`).join("\n"));

const station = fc.record({
  capacity: fc.integer({ min: 1, max: 3 }),
  units: fc.integer({ min: 1, max: 2 }),
  queue: fc.constantFrom("none", "fifo", "lifo"),
  logic,
  rule: fc.constantFrom("FIRST", "MOST", "TURN", "RANDOM"),
  explicitRoute: fc.boolean(),
  move: fc.constantFrom("", "do MOVE FOR 1", "do MOVE WITH R1, 100 OR R2 FOR 1 THEN FREE"),
  record: fc.constantFrom(undefined, "WAIT 1", "FREE ALL\nrouting 1\nALL to Source"),
});

const downtime = fc.record({
  target: fc.constantFrom("L0", "L1", "R1", "R2"),
  trigger: fc.constantFrom("every 7", "every 5 first 2", "usage 4"),
  priority: fc.constantFrom(0, 99, 100, 400),
  scheduled: fc.boolean(),
  logic,
});

/** Subroutines that report to the audit. */
const probes = (names: string[]) => `
      file Lib library "probes"
      subroutine Timed(real t)
        REAL began = CLOCK()
        WAIT t
        XSUB(Lib, "waited", t, CLOCK() - began)
      end_subroutine
      subroutine Probe()
        XSUB(Lib, "clock", CLOCK())
        XSUB(Lib, "units", RESQTY(R1), FREEUNITS(R1), UNITS(R1))
        XSUB(Lib, "units", RESQTY(R2), FREEUNITS(R2), UNITS(R2))
        ${names.map((name) => `XSUB(Lib, "places", CONTENTS(${name}), FREECAP(${name}), CAP(${name}))`).join("\n")}
      end_subroutine`;

export const randomShop = fc
  .record({
    stations: fc.array(station, { minLength: 2, maxLength: 3 }),
    priorities: fc.array(priority, { minLength: 3, maxLength: 3 }),
    gaps: fc.array(fc.constantFrom("1", "2", "E(3)"), { minLength: 3, maxLength: 3 }),
    downtimes: fc.array(downtime, { maxLength: 3 }),
  })
  .map(({ stations, priorities, gaps, downtimes }) => {
    const names = stations.map((_, index) => `L${index}`);
    const routing = (from: number, rule: string, move: string) =>
      `routing 1\n${(from + 1 < names.length ? names.slice(from + 1).map((name) => `${name}, Rank`) : ["EXIT"])
        .map((destination) => `ALL to ${destination} ${rule} ${move}`)
        .join("\n")}`;
    return `
      run 150
      entity E0, E1, E2
      attribute Rank integer
      location Source capacity 12
      resource R1 units 2
      resource R2 units 3
      ${probes(names)}
      variable Arrived integer
      ${gaps.map((gap, i) => `arrival E${i} at Source every ${gap} occurrences 6 do\nRank = ${priorities[i]} INC Arrived\nend_arrival`).join("\n")}
      process ALL at Source
      ${routing(-1, "FIRST", "")}
      end_process
      ${stations
        .map(
          (at, i) => `
        location L${i} capacity ${at.capacity} units ${at.units} queue ${at.queue}
        process ALL at L${i}
          ${at.logic}
          ${at.explicitRoute ? "ROUTE 1 Timed(1)" : ""}
        ${routing(i, at.rule, at.move)}
        end_process
        ${at.record ? `preemption ALL at L${i}\n${at.record}\nend_preemption` : ""}`,
        )
        .join("\n")}
      ${downtimes
        .map(({ target, trigger, priority: rank, scheduled, logic: repair }) => {
          const canWear = !target.startsWith("L") || stations[Number(target[1])].capacity === 1;
          return `downtime ${target} ${canWear ? trigger : "every 9"} priority ${rank} ${scheduled ? "scheduled" : ""}\n${repair}\nend_downtime`;
        })
        .join("\n")}`;
  });

/** `@` is the station. Whatever the statement makes is a `Made`, which the station's first record sends on. */
const assembly = fc.constantFrom(
  "",
  "CREATE 1 AS Made",
  "GET R1 CREATE 2 AS Made TAKE R1",
  "SPLIT 2 AS Made",
  "COMBINE 2",
  "GET R2 COMBINE 2 AS Made",
  "GROUP 2",
  "GROUP Rank / 100 AS Made",
  "GROUP 2 Timed(1) Probe() UNGROUP",
  "GET R2 GROUP 2 Fill() UNGROUP LIFO FREE ALL",
  "UNGROUP",
  "ACCUM 1 + (CAP(@) > UNITS(@))",
  "MATCH Rank",
  "RENAME Made",
  "JOIN 1 Part, Rank",
  "LOAD 2 IN 2",
  "LOAD 1 PERM IFF Rank = 0 IN 1",
  "LOAD 1 IFF Rank >= 0 Timed(1) UNLOAD 1",
  "UNLOAD 2",
  "SEND 1 Part TO @",
  "ORDER 1 Made",
  "DOWN Call0, Rank",
);

const cell = fc.record({
  station,
  assembly,
  admit: fc.constantFrom("oldest", "oldest", "random", "fullest", "last_used", "highest Rank"),
  queue: fc.constantFrom("none", "fifo", "lifo", "by_type", "lowest Rank"),
  pick: fc.constantFrom("first", "turn", "most", "fewest", "random", "longest_empty"),
  rule: fc.constantFrom("FIRST", "LU", "FULL", "EMPTY"),
  extra: fc.constantFrom("", "", "ALL to Last ALT", "ALL to Last BACKUP", "Made to Last DEP"),
  upkeep: fc.constantFrom("entries 2", "setup ALL", "setup ALL", "every 6 priority 200", "every 7"),
  repair: logic,
});

/** Parts wait in a store to be joined, loaded or sent for, and are never renamed, so that they can be counted. */
export const randomPlant = fc
  .record({
    cells: fc.array(cell, { minLength: 2, maxLength: 3 }),
    priorities: fc.array(priority, { minLength: 3, maxLength: 3 }),
    storeQueue: fc.constantFrom("none", "by_type", "lifo"),
  })
  .map(({ cells, priorities, storeQueue }) => {
    const names = cells.map((_, index) => `L${index}`);
    const lines = (from: number, rule: string, move: string) =>
      [...names.slice(from + 1), ...(from + 1 < names.length ? [] : ["Last"])]
        .map((name) => `ALL to ${name}, Rank ${rule} ${move}`)
        .join("\n");
    const supply = (rule: string, index: number) => `
      location ${rule}_Store capacity 9 queue ${storeQueue}
      arrival Part at ${rule}_Store every 2 occurrences 6 do\nINC Parts Rank = ${index} * (Parts MOD 2)\nend_arrival
      process Part at ${rule}_Store\nrouting 1\n${lines(-1, rule, "do MOVE FOR 1")}\nend_process`;
    const describeCell = ({ station: at, ...own }: (typeof cells)[number], i: number) => {
      const routing = `routing 1\n${lines(i, own.rule, at.move)}\n${own.extra}`;
      return `
        location L${i} capacity ${at.capacity} units ${at.units} admit ${own.admit} queue ${own.queue} pick ${own.pick}
        process Made at L${i}\nFREE ALL Timed(1) Probe()\n${routing}\nend_process
        process Part at L${i}\nProbe()\nrouting 1\nPart to EXIT\nend_process
        process ALL at L${i}
          Timed(1) ${own.assembly.replaceAll("@", `L${i}`)}
          FREE ALL Probe() ${at.logic} ${at.explicitRoute ? "ROUTE 1 Timed(1)" : ""}
        ${routing}
        end_process
        ${at.record ? `preemption E1 at L${i}\n${at.record}\nend_preemption` : ""}
        downtime L${i} called Call${i}\nTimed(1)\nend_downtime
        downtime L${i} ${at.capacity === 1 || own.upkeep.startsWith("every") ? own.upkeep : "every 11"}\n${own.repair}\nend_downtime`;
    };
    return `
      run 150
      entity E0, E1, E2, Made, Part
      attribute Rank integer
      subroutine Fill()\nLOAD 1 IN 1\nend_subroutine
      variable Parts integer
      variable Finished integer
      location Source capacity 12
      location Last capacity 2
      resource R1 units 2 serve highest Rank
      resource R2 units 30
      ${probes(names)}
      ${priorities.map((rank, i) => `arrival E${i} at Source every ${i + 1} occurrences 5 do\nRank = ${rank}\nend_arrival`).join("\n")}
      ${["JOIN", "LOAD", "SEND"].map(supply).join("\n")}
      process ALL at Source\nrouting 1\n${lines(-1, "FIRST", "")}\nend_process
      ${cells.map(describeCell).join("\n")}
      process ALL at Last\nINC Finished Probe()\nrouting 1\nALL to EXIT\nend_process`;
  });
