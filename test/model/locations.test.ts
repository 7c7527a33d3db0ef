// Timelines worked out on paper.
import { describe, expect, test } from "vitest";
import { downtime, output, press, run } from "./support/models.js";

const single = "location Press\nresource R";

describe("entities preempting a location", () => {
  test("the victim gets it back before others of its level, and serves what is left", () => {
    const { output: timeline, locations } = run(
      press(single, { A: [0, 0, "WAIT 10"], B: [1, 99, "WAIT 1"], C: [2, 100, "WAIT 3"] }),
    );
    expect(timeline).toEqual(["5 C done", "13 A done", "14 B done"]);
    expect(locations.Press).toMatchObject({ entries: 3, maximumContents: 1, utilization: 1 });
  });

  test("twice at one instant", () => {
    const cast = { A: [0, 0, "WAIT 10"], B: [4, 100, "WAIT 2"], C: [4, 200, "WAIT 1"] };
    expect(output(press(single, cast))).toEqual(["5 C done", "7 B done", "13 A done"]);
  });

  test("one entity preempted twice", () => {
    const cast = { A: [0, 0, "WAIT 10"], B: [2, 100, "WAIT 1"], C: [6, 100, "WAIT 2"] };
    expect(output(press(single, cast))).toEqual(["3 B done", "8 C done", "13 A done"]);
  });

  test("with several places: only when full, and the weakest, latest entrant", () => {
    const cast = { A: [0, 0, "WAIT 9"], B: [1, 0, "WAIT 9"], C: [2, 100, "WAIT 9"], D: [3, 100, "WAIT 2"] };
    expect(output(press("location Press capacity 3", cast))).toEqual([
      "5 D done",
      "9 A done",
      "11 C done",
      "12 B done",
    ]);
  });

  test("not during USE, but as soon as a WAIT begins", () => {
    const cast = { A: [0, 0, "USE R FOR 4 WAIT 2"], B: [1, 100, "WAIT 1"] };
    expect(output(press(single, cast))).toEqual(["5 B done", "7 A done"]);
  });

  test("the victim gives up its resources, and gets them back in their old order", () => {
    const victim = "GET R AND S WAIT 5 DISPLAY RES(OWNEDRESOURCE(1)) $ RESQTY() FREE ALL";
    const cast = { A: [0, 0, victim], B: [1, 100, "USE R FOR 2"] };
    expect(output(press(`${single}\nresource S`, cast))).toEqual(["3 B done", "R2", "7 A done"]);
  });
});

describe("preemption records", () => {
  const record = (logic: string, routing = "") => `
    ${single}
    attribute Left real
    preemption A at Press
      Say "loses to " $ PREEMPTOR() $ " with " $ TIMELEFT()
      ${logic}
    ${routing}
    end_preemption`;

  test("without a routing, the victim yields after its logic and then resumes; it is immune meanwhile", () => {
    const cast = { A: [0, 0, "WAIT 10"], B: [4, 100, "WAIT 1"], C: [5, 200, "WAIT 1"] };
    expect(output(press(record("WAIT 2"), cast))).toEqual([
      "4 A loses to 2 with 6",
      "7 C done",
      "8 B done",
      "14 A done",
    ]);
  });

  test("a routed victim starts its process again, and can be preempted again", () => {
    const cast = { A: [0, 0, "IF Left = 0 THEN Left = 10 WAIT Left"], B: [4, 100, "WAIT 1"], C: [7, 100, "WAIT 1"] };
    const timeline = ["4 A loses to 2 with 6", "5 B done", "7 A loses to 3 with 4", "8 C done", "12 A done"];
    expect(output(press(record("Left = TIMELEFT()", "routing 1\nA to Hall"), cast))).toEqual(timeline);
    expect(output(press(record("Left = TIMELEFT()", "routing 1\nA to Press"), cast))).toEqual(timeline);
  });

  test("one request evicts one victim", () => {
    const source = press(record("WAIT 2"), { A: [0, 0, "WAIT 10"], B: [4, 100, "WAIT 1"] })
      .replace("location Press", "location Press capacity 2")
      .replace("A at Hall first 0", "A at Hall quantity 2");
    expect(output(source)).toEqual(["4 A loses to 2 with 6", "7 B done", "10 A done", "13 A done"]);
  });

  test("a downtime is preemptor 0, and TIMELEFT() is the largest of those hit", () => {
    const declarations =
      record("").replace("location Press", "location Press capacity 2") + downtime("Press first 2 priority 100", "1");
    const timeline = ["2 A loses to 0 with 7", "2 down", "3 up", "5 A done", "10 B done"];
    expect(output(press(declarations, { A: [0, 0, "WAIT 4"], B: [0, 0, "WAIT 9"] }))).toEqual(timeline);
  });

  test("losing a resource does not run the record", () => {
    const declarations = record("") + downtime("R first 1 priority 100", "2");
    expect(output(press(declarations, { A: [0, 0, "GET R WAIT 4 FREE R"] }))).toEqual(["1 down", "3 up", "6 A done"]);
  });
});

describe("downtimes of a location", () => {
  const model = (downtimes: string, cast: Parameters<typeof press>[1]) =>
    output(press(`run 25\n${single}\n${downtimes}`, cast));

  test("run from start to start, and a blank first time is one frequency", () => {
    expect(model(downtime("Press every 10", "WAIT 2"), {})).toEqual(["10 down", "12 up", "20 down", "22 up"]);
  });

  test("wait for the occupant, and go before the queue", () => {
    const cast = { A: [0, 0, "WAIT 5"], B: [1, 0, "WAIT 1"] };
    expect(model(downtime("Press first 2", "WAIT 3"), cast)).toEqual(["5 A done", "5 down", "8 up", "9 B done"]);
  });

  test("let a higher priority in first", () => {
    const cast = { A: [0, 0, "WAIT 5"], B: [3, 60, "WAIT 1"] };
    expect(model(downtime("Press first 2 priority 50", "3"), cast)).toEqual(["5 A done", "6 B done", "6 down", "9 up"]);
  });

  test("do not begin while the occupant awaits a resource", () => {
    const downtimes = downtime("R first 0", "4", " R") + downtime("Press first 2 priority 100", "3");
    const timeline = ["0 down R", "4 up R", "4 down", "7 up", "9 A done"];
    expect(model(downtimes, { A: [1, 0, "GET R WAIT 2 FREE R"] })).toEqual(timeline);
  });

  test("overlap", () => {
    const downtimes = downtime("Press first 0", "4", " 1") + downtime("Press first 1", "5", " 2");
    expect(model(downtimes, { A: [2, 0, "WAIT 1"] })).toEqual(["0 down 1", "1 down 2", "4 up 1", "6 up 2", "7 A done"]);
  });

  test("yield only to two levels above, give up the repairer meanwhile, and serve the rest", () => {
    const repair = downtime("Press first 0", "GET R WAIT 5 FREE R");
    expect(model(repair, { A: [1, 199, "WAIT 1"] })).toEqual(["0 down", "5 up", "6 A done"]);
    expect(model(repair, { A: [1, 200, "USE R FOR 2"] })).toEqual(["0 down", "3 A done", "7 up"]);
  });

  test("usage counts operation only, and falls due at the end of a job that uses it up", () => {
    const cast = { A: [0, 0, "WAIT 0.1"], B: [5, 0, "WAIT 0.2"], C: [5, 0, "WAIT 0.1"] };
    expect(model(downtime("Press usage 0.3", "1"), cast)).toEqual([
      "0.1 A done",
      "5.2 B done",
      "5.2 down",
      "6.2 up",
      "6.3 C done",
    ]);
  });

  test("a preemptive usage downtime interrupts a long job again and again", () => {
    const timeline = ["4 down", "5 up", "9 down", "10 up", "12 A done"];
    expect(model(downtime("Press usage 4 priority 100", "1"), { A: [0, 0, "WAIT 10"] })).toEqual(timeline);
  });

  test("each unit has its own", () => {
    const source = press(`location Press units 2\n${downtime("Press first 1", "5")}`, {
      A: [0, 0, "WAIT 3"],
      B: [2, 0, "WAIT 1"],
    });
    expect(output(source)).toEqual(["1 down", "3 A done", "3 down", "6 up", "7 B done"]);
  });
});
