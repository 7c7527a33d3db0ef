import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { search } from "../support/search.js";
import { codes, downtime, fault, run } from "./support/models.js";
import { arrive, plant, step, timeline } from "./support/plant.js";

/** Boxes come to `Line` from an unlimited hall. A is 1 long, Big is 4 long and 2 wide. */
function line(clauses: string, logic: string, ...parts: string[]) {
  return [
    `entity Big length 4 width 2 speed 5\nlocation Line ${clauses}`,
    step("ALL at Hall", "", "ALL to Line"),
    ...parts,
    step("ALL at Line", logic),
  ].join("\n");
}

/** The times and serials of a timeline, as in `5:1 7:2`. */
function times(...parts: string[]) {
  return timeline(...parts).replace(/ [A-Za-z]+(\d+)@\w+,?/g, ":$1");
}

const belt = "conveyor length 10 speed 1";

describe("a queue with a length", () => {
  test("is walked after the logic, at the entity's speed, which is per minute in any unit of time", () => {
    const source = line("length 20", "WAIT 1", arrive("Big at Hall"));
    expect(run(plant(source)).entities.Big).toMatchObject({ averageTimeInSystem: 5, averageTimeInOperation: 5 });
    expect(run(plant("time_unit sec", source)).clock).toBe(241);
    expect(run(plant(line("length 300", "", arrive("A at Hall")))).clock).toBe(2);
    expect(run(plant("distance_unit m", line("length 300", "", arrive("A at Hall")))).clock).toBe(6);
  });

  test.each([
    ["", "9:1 9:2 9:3"],
    ["queue none", "3:3 6:2 9:1"],
    ["queue lifo", "9:1 9:2 9:3"],
  ])("with `%s` lets them leave as %s", (rule, expected) => {
    const source = `location Line length 1 ${rule}\nlocation Out capacity inf`;
    const steps = [step("ALL at Line", "MOVE FOR 12 - 3 * Serial", "ALL to Out"), step("ALL at Out", "Show")];
    expect(times(source, arrive("A at Line quantity 3"), ...steps)).toBe(expected);
  });

  test("goes by the order in which they began to move, and counts standing behind as waiting", () => {
    const source = plant(line("length 1", "WAIT 3 - Serial MOVE FOR Serial * 5 Show", arrive("A at Hall quantity 2")));
    const { output, entities } = run(source);
    expect(output).toEqual(["7 A1@Line", "11 A2@Line"]);
    expect(entities.A).toMatchObject({ averageTimeInSystem: 11, averageTimeWaiting: 2 });
  });

  test("is walked once in a stay: before ROUTE, and across records", () => {
    expect(times(line("length 20", "ROUTE 1 Show", arrive("Big at Hall")))).toBe("4:1");
    const first = "process Big at Line\nMOVE Show RENAME B\nend_process";
    expect(run(plant(line("length 20", "", arrive("Big at Hall"), first))).clock).toBe(4);
  });

  test("takes MOVE FOR from a subroutine, which move logic may share", () => {
    const source = [
      "subroutine Go(real t)\nMOVE FOR t\nend_subroutine\nlocation Line length 1",
      step("A at Hall", "", "A to Line do Go(2)"),
      step("A at Line", "Show Go(3) Show"),
    ];
    expect(times(arrive("A at Hall"), ...source)).toBe("2:1 5:1");
  });

  test("is walked by what is made before the MOVE, and by a batch only if its members have not", () => {
    const split = "process A at Line\nSPLIT 2 AS Big\nend_process";
    expect(times(line("length 20", "MOVE Show", arrive("A at Hall"), split))).toBe("4:1 4:1");
    const create = step("A at Line", "CREATE 1 AS Big");
    expect(times(line("length 150", "MOVE Show", arrive("A at Hall"), create))).toBe("30:1");
    const arrivals = arrive("Big at Hall every 1 occurrences 2");
    expect(run(plant(line("length 20", "MOVE COMBINE 2", arrivals))).clock).toBe(5);
    expect(run(plant(line("length 20", "COMBINE 2", arrivals))).clock).toBe(5);
  });

  test("lets those who have walked it give up from any place", () => {
    const source = [
      "location Line length 150\nlocation Desk\nlocation Out capacity inf",
      step("A at Line", "", "A to Desk", "A to Out AFTER 8 - 2 * Serial"),
      step("A at Desk", "WAIT 50"),
      step("A at Out", "Show"),
    ];
    expect(times(arrive("A at Line quantity 3"), ...source)).toBe("3:3 5:2");
  });

  test("lets no entity preempt another", () => {
    const urgent = [arrive("B at Hall first 1"), step("B at Hall", "", "B to Line, 900")];
    expect(times(...urgent, line("length 1 capacity 1", "MOVE FOR 5 Show", arrive("A at Hall")))).toBe("5:1 10:2");
  });
});

describe("a conveyor", () => {
  test("runs at 60 ft or 20 m a minute, and ignores a time on MOVE", () => {
    const source = line("conveyor length 121", "MOVE FOR 99 Show", arrive("A at Hall"));
    expect(times(source)).toBe("2:1");
    expect(times("distance_unit m", source)).toBe("6:1");
  });

  test("is held up at the start by a load that works there, while those ahead ride on", () => {
    const source = line(`${belt} nonaccumulating`, "Show WAIT 2 MOVE Show", arrive("A at Hall quantity 2"));
    expect(times(source)).toBe("0:1 3:2 11:1 14:2");
  });

  test("has one load on its way at a time, measured under the name that its line gives it", () => {
    const feed = step("A at Hall", "", "Big to Line do MOVE FOR 3");
    expect(times(feed, line(belt, "Show", arrive("A at Hall quantity 2")))).toBe("3:1 10:2");
  });

  test("turns away arrivals without room, and keeps to its capacity", () => {
    const { locations } = run(plant(line(belt, "", arrive("Big at Line every 1 occurrences 9 quantity 2"))));
    expect(locations.Line).toMatchObject({ entries: 3, failedArrivals: 15 });
    expect(times(line(`${belt} capacity 2`, "Show", arrive("A at Hall quantity 3")))).toBe("0:1 1:2 9:3");
  });

  test("is passed over by a routing rule while its start is covered", () => {
    const feed = step("Big at Hall", "", "Big to Line", "Big to EXIT ALT");
    expect(times(feed, line(belt, "Show", arrive("Big at Hall every 3 occurrences 4")))).toBe("0:1 6:3");
  });

  test("counts riding as operation and standing as waiting, and utilization by space since the warm-up", () => {
    const source = plant(line(belt, "MOVE WAIT 10", arrive("Big at Hall quantity 2")));
    // On from 0 to 16 and from 4 to 30. The second stands from 6 to 16.
    const { entities, locations } = run(`run 40\n${source}`);
    expect(entities.Big).toMatchObject({ averageTimeInOperation: 16, averageTimeWaiting: 5, averageTimeBlocked: 2 });
    expect(locations.Line.conveyorLength).toBe(10);
    expect(locations.Line.utilization).toBeCloseTo((42 * 0.4) / 40, 12);
    expect(run(`warmup 20\nrun 20\n${source}`).locations.Line.utilization).toBeCloseTo((10 * 0.4) / 20, 12);
  });

  test.each([
    ["ACCUM 2 Show", "6:1 6:2 12:3 12:4"],
    ["COMBINE 2 WAIT 5 Show", "11:2 22:4"],
    ["GROUP 2 Show", "6:1 12:3"],
  ])("lets those closed up at its end %s", (logic, expected) => {
    // The second of each pair is closed up 2 after it gets on, which is when the first arrives.
    expect(times(line(belt, `MOVE ${logic}`, arrive("Big at Hall quantity 4")))).toBe(expected);
  });

  test("is emptied for an ordinary downtime, and frozen by one that preempts", () => {
    const source = (priority: number) =>
      line(
        belt,
        "MOVE Show",
        arrive("Big at Hall quantity 3"),
        downtime(`Line first 5 priority ${priority}`, "WAIT 20"),
      );
    expect(times(source(99))).toBe("6:1 10:2 10 down, 30 up, 36:3");
    expect(times(source(200))).toBe("5 down, 25 up, 26:1 30:2 34:3");
  });

  test("is not called back from a downtime while loads are frozen on it", () => {
    const urgent = [arrive("B at Hall first 6"), step("B at Hall", "", "B to Line, 900")];
    const source = line(belt, "MOVE Show", arrive("A at Hall"), downtime("Line first 5 priority 100", "WAIT 20"));
    expect(times(...urgent, source)).toBe("5 down, 25 up, 29:1 34:2");
  });

  test("carries on a load that loses its resource, which waits for it at the end", () => {
    const source = (repair: number) =>
      line(
        belt,
        "GET R MOVE Show FREE R",
        "resource R",
        arrive("A at Hall"),
        downtime("R first 2 priority 200", `WAIT ${repair}`),
      );
    expect(times(source(3))).toBe("2 down, 5 up, 9:1");
    expect(times(source(30))).toBe("2 down, 32 up, 32:1");
  });

  test("is frozen by a shift that preempts, and counts no space used meanwhile", () => {
    const hours = `run 40\ncalendar Day\nwork Mon 00:00 to 00:05\nwork Mon 00:25 to 09:00\nend_calendar
      shift Day for Line priorities 199, 99, 99, 99`;
    const { output, locations } = run(plant(line(belt, "MOVE Show", arrive("Big at Hall"), hours)));
    expect(output).toEqual(["26 Big1@Line"]);
    expect(locations.Line.utilization).toBeCloseTo((6 * 0.4) / 20, 12);
  });

  test("fills exactly, whatever the rounding", () => {
    const source = `entity Can length 0.1\nlocation Belt conveyor length 100 speed 7\nlocation Feed capacity inf\nrun 9000
      arrival Can at Feed quantity 1500 first 1234.5\n${step("Can at Feed", "", "Can to Belt")}\n${step("Can at Belt", "MOVE WAIT 100")}`;
    expect(run(source).locations.Belt).toMatchObject({ maximumContents: 1000, currentContents: 1000 });
  });

  test("names those who are stuck behind a deadlock, and nobody who will move", () => {
    const source = plant(line(belt, "MOVE GET 2 R", "resource R", arrive("Big at Hall quantity 3")));
    const [{ message }] = run(source).warnings;
    expect(message).toMatch(/^Deadlock: 3 entities/);
    expect(message).toContain("Big #2 at Line waits for the end of Line to clear");
    for (const end of [1, 5, 7, 18]) {
      expect(run(`run ${end}\n${source.replace("GET 2 R", "WAIT 10")}`).warnings).toEqual([]);
    }
  });
});

describe("throughput", () => {
  // Loads of 4 on a belt of 40 at 10 a minute, each with a minute's work at the end. The next must ride up 0.4.
  test.each([
    ["a free belt carries speed / size", "", "", 10 / 4],
    ["widthwise, by the width", "widthwise", "", 10 / 2],
    ["a capacity allows that many for each ride", "capacity 3", "", 3 / 3.6],
    ["work at the end adds to the ride up", "", "MOVE WAIT 1", 1 / 1.4],
    ["and so it does if all stops", "nonaccumulating", "MOVE WAIT 1", 1 / 1.4],
    ["work at both ends overlaps on a belt that accumulates", "", "WAIT 2 MOVE WAIT 1", 1 / 2.4],
  ])("%s", (_, clauses, logic, rate) => {
    const source = line(`conveyor length 40 speed 10 ${clauses}`, logic, arrive("Big at Hall quantity 6000"));
    expect(Math.abs(run(plant("warmup 50\nrun 1000", source)).entities.Big.exits - 1000 * rate)).toBeLessThanOrEqual(2);
  });

  test("the start of a free belt is an M/D/1 queue", () => {
    const source = plant("run 100000", line("conveyor length 40 speed 10", "", arrive("Big at Hall every E(0.8)")));
    const [{ entities }] = compileModel(source).run().replications;
    expect(entities.Big.averageTimeBlocked / ((0.5 * 0.4) / (2 * (1 - 0.5)))).toBeCloseTo(1, 1);
  });
});

interface Parcel {
  readonly size: number;
  readonly due: number;
  readonly before: number;
  readonly after: number;
}

/** Moves every load half a foot at a time, at a foot a minute. A stop begins at `stop`, and lasts 3. */
function inchAlong(parcels: readonly Parcel[], length: number, accumulates: boolean, stop: number) {
  const waiting = parcels.map((parcel) => ({ ...parcel, front: parcel.size, on: 0, end: -1, off: 0 }));
  const all = [...waiting];
  const loads: typeof all = [];
  for (let now = 0; waiting.length + loads.length > 0; now += 0.5) {
    if (now >= stop && now < stop + 3) continue;
    for (let changed = true; changed; ) {
      changed = false;
      const [first, last, next] = [loads[0], loads.at(-1), waiting[0]];
      if (first?.front === length && first.before === 0 && first.end < 0) first.end = now;
      if (first?.end >= 0 && first.after === 0) {
        loads.shift().off = now;
        changed = true;
      } else if (next?.due <= now && (!last || last.front - last.size >= next.size)) {
        next.on = now;
        loads.push(waiting.shift());
        changed = true;
      }
    }
    const runs = accumulates || !(loads[0]?.end >= 0);
    loads.forEach((load, index) => {
      const limit = index === 0 ? length : loads[index - 1].front - loads[index - 1].size;
      if (load.before > 0) load.before -= 0.5;
      else if (load.end >= 0) load.after -= 0.5;
      else if (runs) load.front = Math.min(load.front + 0.5, limit);
    });
  }
  return all.map(({ on, end, off }) => `${on} ${end} ${off}`);
}

test("random belts agree with one that is moved inch by inch", () => {
  const parcel = fc.record({
    size: fc.integer({ min: 1, max: 3 }),
    gap: fc.nat(4),
    before: fc.constantFrom(0, 0, 0, 2),
    after: fc.constantFrom(0, 0, 1, 7),
  });
  const belts = fc.tuple(
    fc.array(parcel, { minLength: 5, maxLength: 14 }),
    fc.integer({ min: 3, max: 14 }),
    fc.boolean(),
  );
  fc.assert(
    fc.property(belts, fc.nat(40), ([rows, length, accumulates], stop) => {
      let due = 0;
      const parcels = rows.map(({ gap, ...rest }) => {
        due += gap;
        return { ...rest, due };
      });
      const source = `
        entity S1 length 1\nentity S2 length 2\nentity S3 length 3
        attribute Before real\nattribute After real
        location Feed capacity inf queue fifo
        location Belt conveyor length ${length} speed 1 ${accumulates ? "" : "nonaccumulating"}
        ${parcels.map((it) => `arrival S${it.size} at Feed first ${it.due} do\nBefore = ${it.before} After = ${it.after}\nend_arrival`).join("\n")}
        ${step("ALL at Feed", "", "ALL to Belt")}
        ${step("ALL at Belt", 'REAL t0 = CLOCK() WAIT Before MOVE REAL t1 = CLOCK() WAIT After DISPLAY t0 $ " " $ t1 $ " " $ CLOCK()')}
        downtime Belt first ${stop + 0.5} priority 200\nWAIT 3\nend_downtime`;
      const [{ output }] = compileModel(source).run().replications;
      expect(output).toEqual(inchAlong(parcels, length, accumulates, stop + 0.5));
    }),
    search(100),
  );
});

describe("slips", () => {
  test.each([
    [line("conveyor length 3", "", arrive("Big at Line")), "load-too-long"],
    [line("conveyor length 0", ""), "out-of-range"],
    [line("conveyor length 3 speed -1", ""), "out-of-range"],
    [line("capacity 2", "MOVE"), "invalid-move"],
    [line(belt, "SPLIT 2 AS A"), "invalid-move"],
    [line(`${belt} nonaccumulating`, "MOVE ACCUM 2"), "invalid-move"],
    [line(belt, "", step("A at Hall", "", "A to Line do MOVE")), "invalid-move"],
    [line(belt, "", arrive("A at Line", "MOVE")), "not-allowed-here"],
  ])("are found before the run: %#", (source, code) => {
    expect(codes(plant(source))).toEqual([code]);
  });

  test.each([
    ["conveyor length 3", "", "Big has a length of 4, and does not fit on Line, which is 3 long."],
    [belt, "MOVE MOVE", "An entity may MOVE only once in a stay at Line."],
    [belt, "ACCUM 2", "On the conveyor Line, ACCUM may only follow MOVE."],
    [belt, "Copy()", "CREATE cannot be used on a conveyor, which Line is."],
    ["length 5", "MOVE Copy()", "CREATE must come before the entity moves along Line."],
    ["length Count", "", "The length of Line must be above 0, not 0."],
  ])("or during it: %s, %s", (clauses, logic, message) => {
    const copy = "subroutine Copy()\nCREATE 1 AS B\nend_subroutine";
    expect(fault(plant(line(clauses, logic, copy, arrive("Big at Hall")))).message).toContain(message);
  });
});

test("a downtime that falls due on a frozen conveyor waits until all its loads are back", () => {
  const source = `run 100\nentity Rush, Box\nlocation Hall capacity inf\nlocation Line conveyor length 11 speed 1
    arrival Rush at Hall\narrival Box at Hall
    process Rush at Hall\nrouting 1\nRush to Line, 300\nend_process
    process Box at Hall\nrouting 1\nBox to Line\nend_process
    process ALL at Line\nrouting 1\nALL to EXIT\nend_process
    downtime Line first 5 priority 400\nWAIT 5\nDOWN Check\nend_downtime
    downtime Line called Check priority 200\nWAIT 1\nend_downtime`;
  expect(run(source).entities).toMatchObject({ Rush: { exits: 1 }, Box: { exits: 1 } });
});
