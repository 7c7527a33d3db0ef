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
      end_subroutine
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
