import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { allTables } from "../../src/model/report/tables.js";
import { codes, downtime, fault, run } from "./support/models.js";
import { arrive, plant, step } from "./support/plant.js";

/** A minute costs 2 at the mill, 1 for a hand and 10 for the crane. */
const shop = `
  entity Job cost 100
  entity Bolt cost 3
  location Mill capacity 9 cost 2 per min
  resource Hand units 2 cost 60 use_cost 5
  resource Crane cost 10 per min
  macro Cost = DISPLAY GETCOST()`;

const priced = (...parts: string[]) => run(plant(shop, ...parts));
const costs = (...parts: string[]) => priced(...parts).output.map(Number);
const job = (logic: string, ...lines: string[]) => `${arrive("Job at Mill")}\n${step("Job at Mill", logic, ...lines)}`;

describe("an entity is charged", () => {
  test("for WAIT and USE at a location, but not while it awaits a unit or room", () => {
    const rival = [arrive("A at Hall"), step("A at Hall", "USE Crane FOR 7")];
    expect(costs(...rival, job("Cost WAIT 2 Cost USE Crane FOR 1 Cost"))).toEqual([100, 104, 116]);
  });

  test("for units from capture to release, up to the instant", () => {
    expect(costs(job("GET 2 Hand Cost WAIT 3 Cost FREE Hand WAIT 1 Cost FREE ALL"))).toEqual([110, 122, 125]);
    expect(costs(job("USE Hand FOR 1 AND Crane FOR 4 Cost"))).toEqual([100 + 8 + 6 + 40]);
  });

  test("in move logic for resources alone, and the location for nothing", () => {
    const { output, locations } = priced(
      job("", "Job to EXIT do BEGIN\nWAIT 9 MOVE WITH Hand FOR 4 THEN FREE Cost\nEND"),
    );
    expect([output, locations.Mill.costs.total]).toEqual([["109"], 0]);
  });

  test("for a WAIT on a conveyor or in a queue, but not for the travel", () => {
    for (const clauses of ["conveyor length 61", "length 150"]) {
      const source = [
        `location Way ${clauses} cost 1 per min`,
        arrive("A at Way"),
        step("A at Way", "WAIT 2 MOVE WAIT 3 Cost"),
      ];
      expect(costs(...source)).toEqual([5]);
    }
  });

  test("nothing while it awaits a preempted unit, and the cost per use again", () => {
    const repair = downtime("Hand.1 first 1 priority 200", "WAIT 30");
    expect(priced(repair, job("GET Crane USE Hand FOR 2 Cost FREE ALL")).output.at(-1)).toBe(`${100 + 10 + 2 * 13}`);
  });

  test("the location's rate while it is displaced, which still counts as waiting", () => {
    const { output, entities } = priced(
      downtime("Mill first 1 priority 200", "WAIT 30"),
      job("GET Hand WAIT 2 Cost FREE ALL"),
    );
    expect(output.at(-1)).toBe(`${100 + 32 * 2 + 2 + 10}`);
    expect(entities.Job.averageTimeWaiting).toBe(30);
  });

  test("nothing for a repair or a setup, whose resources go to the location", () => {
    const { output, locations } = priced(
      "location Press cost 1 per min",
      "downtime Press setup ALL\nUSE Hand FOR 3\nend_downtime\ndowntime Press first 20\nUSE Crane FOR 2\nend_downtime\nrun 30",
      arrive("A at Press"),
      arrive("B at Press first 5"),
      step("ALL at Press", "Cost"),
    );
    expect(output).toEqual(["0", "0"]);
    expect(locations.Press.costs).toMatchObject({ operation: 0, resource: 28 });
  });
});

describe("with shifts and travel", () => {
  const hours = "run 60\ncalendar Day\nwork Mon 00:00 to 00:05\nwork Mon 00:25 to 09:00\nend_calendar";

  test("a displaced entity pays for its location off shift too", () => {
    expect(costs(hours, "shift Day for Mill priorities 199, 99, 99, 99", job("WAIT 8 Cost"))).toEqual([100 + 28 * 2]);
  });

  test("a resource costs nothing off shift, unless it works late", () => {
    const { resources } = priced(hours, "shift Day for Crane", job("USE Crane FOR 8"));
    expect(resources.Crane.costs).toMatchObject({ usage: 80, nonUse: 350 });
  });

  test("a unit is paid for on its way, while the location's rate waits for it", () => {
    const floor = "network Net\npath Far to Near length 450\ninterface Mill at Near\nend_network";
    const { output, locations } = priced(floor, "resource Cart on Net cost 7 per min", job("USE Cart FOR 2 Cost"));
    expect(output).toEqual([`${100 + 5 * 7 + 2 * 2}`]);
    expect(locations.Mill.costs).toMatchObject({ operation: 4, resource: 35 });
  });
});

describe("in assembly", () => {
  const bolts = (rule: string, count = 2) =>
    `${arrive(`Bolt at Hall quantity ${count}`)}\n${step("Bolt at Hall", "", `Bolt to Mill ${rule}`)}`;
  const shown = step("Bolt at Mill", "Cost");

  test.each([
    ["CREATE 1 AS Bolt", [3]],
    ["ORDER 1 Bolt", [3]],
    ["RENAME Bolt", [100]],
    ["SPLIT 4 AS Bolt", [25, 25, 25, 25]],
  ])("%s", (logic, expected) => {
    expect(costs(job(logic), shown)).toEqual(expected);
  });

  test("a routing's pieces share the cost, and its new outputs have none", () => {
    const process = "process Job at Mill\nrouting 1 quantity 2\nBolt to Mill\nrouting 2 new\nBolt to Mill\nend_process";
    expect(costs(arrive("Job at Mill"), process, shown)).toEqual([50, 50, 0]);
  });

  test("a resource that is taken goes on charging its new owner", () => {
    expect(
      costs(
        job("GET Crane WAIT 1 CREATE 1 AS Bolt TAKE Crane WAIT 1 Cost"),
        step("Bolt at Mill", "WAIT 2 FREE ALL Cost"),
      ),
    ).toEqual([114, 27]);
  });

  test.each([
    ["JOIN", "JOIN 2 Bolt Cost", [106]],
    ["LOAD", "LOAD 2 PERM Cost", [106]],
    ["LOAD", "LOAD 2 Cost", [100]],
  ])("%s: %s leaves the bolts to exit with the job", (rule, logic, expected) => {
    const { output, entities } = priced(bolts(rule), job(logic));
    expect(output.map(Number)).toEqual(expected);
    expect(entities.Job.costs).toEqual({ explicitExits: 1, total: 106, totalShare: 1 });
    expect(entities.Bolt).toMatchObject({ exits: 2, costs: { explicitExits: 0, total: 0 } });
  });

  test("COMBINE adds up, and a group starts at 0 and shares out what it accrues", () => {
    const pair = (logic: string) => costs(arrive("Job at Mill quantity 2"), step("Job at Mill", logic));
    expect(pair("COMBINE 2 Cost")).toEqual([200]);
    expect(pair("GROUP 2 Cost WAIT 5 Cost UNGROUP Cost")).toEqual([0, 10, 105, 105]);
  });

  test("a member's own resource is charged to it, and to where its group is", () => {
    const { output, locations } = priced(
      arrive("Job at Mill quantity 2"),
      step("Job at Mill", "GET Hand GROUP 2 WAIT 5 UNGROUP FREE ALL Cost"),
    );
    expect([output, locations.Mill.costs.resource]).toEqual([["115", "115"], 20]);
  });

  test("UNLOAD gives each its part of what the carrier accrued while it was aboard", () => {
    const logic = "WAIT 1 LOAD 1 WAIT 3 LOAD 1 WAIT 4 UNLOAD 2 Cost";
    expect(costs(bolts("LOAD"), job(logic), shown)).toEqual([3 + 6 + 4, 3 + 4, 102]);
  });

  test("the logic after ROUTE still knows the cost", () => {
    expect(costs(job("WAIT 1 ROUTE 1 Cost"))).toEqual([102]);
  });
});

describe("the figures", () => {
  const work = job("GET 2 Hand WAIT 10 INCRESCOST 8 INCLOCCOST 7 INCENTCOST -1 FREE ALL");

  test("split each total, and give its share of the column", () => {
    const { locations, resources, entities } = priced("run 20", work);
    expect(locations.Mill.costs).toEqual({
      operation: 27,
      resource: 30,
      total: 57,
      operationShare: 1,
      resourceShare: 1,
      totalShare: 1,
    });
    expect(resources.Hand.costs).toMatchObject({
      usage: 38,
      nonUse: 20,
      total: 58,
      usageShare: 1,
      totalShare: 58 / 258,
    });
    expect(resources.Hand.byUnit["Hand.2"].costs).toMatchObject({ usage: 19, nonUse: 10 });
    expect(entities.Job.costs.total).toBe(149);
  });

  test("restart with the warm-up, unlike what an entity carries, and cover work in progress", () => {
    const { locations, resources, entities } = priced("warmup 4\nrun 16", work);
    expect([locations.Mill.costs.total, resources.Hand.costs.usage, entities.Job.costs.total]).toEqual([31, 20, 149]);
    expect(priced("run 4", work).locations.Mill.costs).toMatchObject({ operation: 8, resource: 18 });
  });

  test("leave scheduled downtimes out of the cost of not being used", () => {
    const { resources } = priced(
      "run 20",
      downtime("Crane first 1 scheduled", "WAIT 5"),
      downtime("Crane first 9", "WAIT 5"),
    );
    expect(resources.Crane.costs.nonUse).toBe(150);
  });

  test("are summarised and tabled, but only for a model that mentions a cost", () => {
    const tables = (source: string) =>
      allTables(compileModel(source).run({ replications: 2 }).summary).map(({ name }) => name);
    expect(tables(plant(shop, work))).toEqual(
      expect.arrayContaining(["location-costs", "resource-costs", "entity-costs"]),
    );
    expect(tables(plant(arrive("A at Hall"), step("A at Hall", ""))).join()).not.toContain("costs");
  });
});

test("SETRATE and GETRESRATE() go by the resource's own `per`", () => {
  const rates = "initialization\nSETRATE Hand, 120, 2\nSETRATE Crane, 3, ALL\nend_initialization";
  const logic = "GET 2 Hand GET Crane DISPLAY GETRESRATE() DISPLAY GETRESRATE(Hand) WAIT 1 Cost FREE ALL";
  expect(costs(rates, job(logic))).toEqual([3, 120, 110 + 2 + 3 + 3]);
});

test("slips are errors with a place", () => {
  expect(codes(plant(shop, job("SETRATE Hand, 1, ALL")))).toEqual(["not-allowed-here"]);
  expect(codes(plant(shop, arrive("A at Hall", "INCENTCOST 1"), step("A at Hall", "")))).toEqual(["not-allowed-here"]);
  expect(fault(plant(shop, job("INCRESCOST 1"))).code).toBe("resource-not-owned");
  expect(fault(plant(shop, job("GET Hand DISPLAY GETRESRATE(Crane)"))).code).toBe("resource-not-owned");
  expect(fault(plant(shop, "initialization\nSETRATE Hand, 1, 3\nend_initialization")).code).toBe("out-of-range");
  expect(fault(plant(shop, job("ROUTE 1 INCENTCOST 1"))).code).toBe("already-routed");
});

test("the packing line keeps up with its filler, at the cost worked out on paper", () => {
  const { entities, resources, locations, warnings } = run(readFileSync("examples/packing-line.sim", "utf8"));
  expect(warnings).toEqual([]);
  // A jar every 6 seconds, less what the filler loses while the packer is away. Twelve to a case.
  // The line can also hold a dozen cases from the warm-up.
  expect(entities.Case.exits).toBeGreaterThan(0.9 * 400);
  expect(entities.Case.exits).toBeLessThanOrEqual(400 + 12);
  // Jars at 0.40 and 4 s of the filler at 45 an hour, 40 s of the packer at 18 and the station at 9, a box, and tape.
  const perCase = 12 * (0.4 + (4 * 45) / 3600) + (40 * (18 + 9)) / 3600 + 0.6 + 0.05;
  expect(entities.Case.costs.total / entities.Case.costs.explicitExits / perCase).toBeCloseTo(1, 2);
  expect(entities.Jar.costs.explicitExits).toBe(0);
  expect(resources.Packer.costs.total).toBeCloseTo(8 * 18, 9);
  expect(locations.Cooler.maximumContents).toBeLessThanOrEqual(12 / 0.1);
});

test.each([
  ["USE Mechanic FOR 5", "first 10 priority 200", 7],
  ["USE Mechanic FOR 5 AND Mechanic FOR 3", "first 10 priority 200", 12],
  ["USE Mechanic FOR 5", "first 10", 0],
  ["USE Mechanic FOR 5", "first 10 every 50 priority 200", 7],
])("'%s' in an operator's downtime '%s' costs the location where it stops work %d", (repair, head, cost) => {
  const { locations, entities } = run(`run 100\nentity Job\nlocation Press\nresource Operator
    resource Mechanic units 2 cost 1 per min use_cost 2
    arrival Job at Press
    process Job at Press\nUSE Operator FOR 30\nrouting 1\nJob to EXIT\nend_process
    downtime Operator ${head}\n${repair}\nend_downtime`);
  expect([locations.Press.costs.resource, entities.Job.costs.total]).toEqual([cost, 0]);
});
