// Timelines worked out on paper.
import { describe, expect, test } from "vitest";
import { downtime, jobs, output, run } from "./support/models.js";

const hold = (request: string, time: number) => `${request} Say "has" WAIT ${time} FREE ALL`;
const work = (request: string, time: number) => `${request} WAIT ${time} Say "done" FREE ALL`;
const use = (terms: string) => `USE ${terms} Say "done"`;

describe("requests", () => {
  test("are served by priority, then by age", () => {
    const cast = {
      A: [0, hold("GET R", 5)],
      B: [1, hold("GET R", 1)],
      C: [2, hold("GET R, 50", 1)],
      D: [3, hold("GET R, 50", 1)],
    };
    expect(output(jobs("resource R", cast))).toEqual(["0 A has", "5 C has", "6 D has", "7 B has"]);
  });

  test.each([
    ["GET", ["0 A has", "5 B has", "6 C has"]],
    ["JOINTLY GET", ["0 A has", "2 C has", "5 B has"]],
  ])("%s of two resources", (verb, timeline) => {
    const cast = { A: [0, hold("GET R", 5)], B: [1, hold(`${verb} R AND S`, 1)], C: [2, hold("GET S", 1)] };
    expect(output(jobs("resource R\nresource S", cast))).toEqual(timeline);
  });

  test("OR takes the leftmost free option, or the first to come free", () => {
    const either = "GET R OR S DISPLAY CLOCK() $ RES(OWNEDRESOURCE()) WAIT";
    const cast = { A: [0, `${either} 9 FREE ALL`], B: [1, `${either} 2 FREE ALL`], C: [2, `${either} 1 FREE ALL`] };
    expect(output(jobs("resource R\nresource S", cast))).toEqual(["0R", "1S", "3S"]);
  });

  test("FREE ALL offers its units together, by rank", () => {
    const cast = {
      A: [0, hold("GET R AND S", 5)],
      B: [1, hold("JOINTLY GET R AND S, 9", 1)],
      C: [2, hold("GET R", 1)],
    };
    expect(output(jobs("resource R\nresource S", cast))).toEqual(["0 A has", "5 B has", "6 C has"]);
  });

  test("quantities, RESQTY() and the order of holdings", () => {
    const list = "DISPLAY OWNEDRESOURCE(1) $ OWNEDRESOURCE(2) $ OWNEDRESOURCE(3) $ OWNEDRESOURCE(4)";
    const logic = `
      INT n = 2
      GET R AND 0 S GET (n - 1) S GET n RES(1) ${list}
      DISPLAY RESQTY() $ RESQTY(R) $ FREEUNITS(R) $ OWNEDRESOURCE(0) $ OWNEDRESOURCE(-1)
      FREE OWNEDRESOURCE() ${list}
      FREE OWNEDRESOURCE(1) ${list}
      FREE 5 R, S, S, OWNEDRESOURCE(), RES(OWNEDRESOURCE()) ${list}`;
    expect(output(jobs("resource R units 4\nresource S", { A: [0, logic] }))).toEqual([
      "1211",
      "43100",
      "1210",
      "2100",
      "0000",
    ]);
  });
});

describe("USE", () => {
  test("several units are a pool of work", () => {
    // 2 x 6 of work: 4 done alone, then 8 shared.
    const cast = { A: [0, use("R FOR 4")], B: [0, use("2 R FOR 6")] };
    expect(output(jobs("resource R units 2", cast))).toEqual(["4 A done", "8 B done"]);
  });

  test("a pool that finishes alone stops asking", () => {
    const cast = { A: [0, use("R FOR 9")], B: [0, use("2 R FOR 2")], C: [5, use("R FOR 1")] };
    expect(output(jobs("resource R units 2", cast))).toEqual(["4 B done", "6 C done", "9 A done"]);
  });

  test("AND terms run side by side, each freed on time", () => {
    const cast = { A: [0, use("S FOR 2")], B: [0, use("R FOR 1 AND S FOR 3")], C: [0.5, use("R FOR 1")] };
    expect(output(jobs("resource R\nresource S", cast))).toEqual(["2 A done", "2 C done", "5 B done"]);
  });

  test("OR takes the time of the option it gets, and leaves earlier holdings alone", () => {
    const cast = { A: [0, `GET R ${use("R FOR 9 OR (S FOR 2 AND U FOR 30 SEC)")} DISPLAY RESQTY() FREE R`] };
    expect(output(jobs("resource R\nresource S\nresource U", cast))).toEqual(["2 A done", "1"]);
  });
});

describe("preemption", () => {
  test("takes a whole level, and the victim serves only what is left", () => {
    const cast = { A: [0, work("GET R", 10)], B: [1, work("GET R, 99", 1)], C: [2, work("GET R, 100", 3)] };
    const { output: timeline, resources } = run(jobs("resource R", cast));
    expect(timeline).toEqual(["5 C done", "13 A done", "14 B done"]);
    expect(resources.R).toMatchObject({ units: 1, timesUsed: 3, utilization: 1 });
  });

  test("twice at one instant", () => {
    const cast = { A: [0, use("R FOR 10")], B: [4, use("R, 100 FOR 2")], C: [4, use("R, 200 FOR 1")] };
    expect(output(jobs("resource R", cast))).toEqual(["5 C done", "7 B done", "13 A done"]);
  });

  test("a request for several units preempts only as many as it lacks, the weakest and latest first", () => {
    const cast = {
      A: [0, work("GET R", 10)],
      B: [1, work("GET R", 10)],
      C: [2, work("GET R, 50", 10)],
      D: [3, work("GET 2 R, 100", 4)],
    };
    expect(output(jobs("resource R units 4", cast))).toEqual(["7 D done", "10 A done", "12 C done", "15 B done"]);
  });

  test("JOINTLY GET preempts nothing until it can have everything", () => {
    const cast = {
      A: [0, work("GET R", 10)],
      B: [0, work("GET S, 100", 4)],
      C: [1, work("JOINTLY GET R, 100 AND S, 100", 1)],
    };
    expect(output(jobs("resource R\nresource S", cast))).toEqual(["4 B done", "5 C done", "11 A done"]);
  });

  test("a holder that queues for another resource keeps the first until it starts to work", () => {
    const cast = { A: [0, work("GET S", 5)], B: [1, work("GET R GET S", 4)], C: [2, work("GET R, 100", 2)] };
    expect(output(jobs("resource R\nresource S", cast))).toEqual(["5 A done", "7 C done", "11 B done"]);
  });

  test("a victim that loses two resources goes on when both are back, with their ranks kept", () => {
    const ranks = "DISPLAY CLOCK() $ RES(OWNEDRESOURCE(1)) $ RES(OWNEDRESOURCE(2)) $ RES(OWNEDRESOURCE())";
    const cast = {
      A: [0, `GET R AND S AND U WAIT 5 ${ranks} FREE ALL`],
      B: [1, use("R, 100 FOR 6")],
      C: [2, use("S, 100 FOR 1")],
    };
    expect(output(jobs("resource R\nresource S\nresource U", cast))).toEqual(["3 C done", "7 B done", "11RSU"]);
  });

  test("the victim waits for its own unit, though another comes free", () => {
    const cast = { A: [0, use("R, 50 FOR 3")], B: [0, use("R FOR 5")], C: [1, use("R, 100 FOR 6")] };
    expect(output(jobs("resource R units 2", cast))).toEqual(["3 A done", "7 C done", "11 B done"]);
  });

  test("a time that ends at this instant is left to end", () => {
    const cast = { B: [5, use("R, 100 FOR 1")], A: [0, use("R FOR 5")] };
    expect(output(jobs("resource R", cast))).toEqual(["5 A done", "6 B done"]);
  });

  test("losing a resource held by GET freezes a USE of others", () => {
    const cast = { A: [0, `GET R ${use("S FOR 4 AND U FOR 2")} FREE R`], B: [1, use("R, 100 FOR 3")] };
    expect(output(jobs("resource R\nresource S\nresource U", cast))).toEqual(["4 B done", "7 A done"]);
  });
});

describe("downtimes of a resource", () => {
  const model = (downtimes: string, cast: Parameters<typeof jobs>[1]) =>
    output(jobs(`run 30\nresource R\nresource Fitter\n${downtimes}`, cast));

  test("wait for the work in hand, and go before the queue", () => {
    const cast = { A: [0, use("R FOR 5")], B: [1, use("R FOR 1")] };
    expect(model(downtime("R first 2", "WAIT 3"), cast)).toEqual(["5 A done", "5 down", "8 up", "9 B done"]);
  });

  test("preempt from a level above", () => {
    expect(model(downtime("R first 2 priority 100", "3"), { A: [0, use("R FOR 5")] })).toEqual([
      "2 down",
      "5 up",
      "8 A done",
    ]);
  });

  test("yield to an entity only from two levels above, and then serve the rest", () => {
    const cast = { A: [1, use("R, 199 FOR 1")], B: [2, use("R, 200 FOR 2")] };
    expect(model(downtime("R first 0", "WAIT 5"), cast)).toEqual(["0 down", "4 B done", "5 A done", "8 up"]);
  });

  test("follow one another, unless one is a level above: then the first is abandoned, and frees its repairer", () => {
    const first = downtime("R first 0", "GET Fitter WAIT 5 FREE Fitter", " 1");
    const second = (priority: number) => downtime(`R first 1 priority ${priority}`, "USE Fitter FOR 2", " 2");
    expect(model(first + second(99), {})).toEqual(["0 down 1", "5 up 1", "5 down 2", "7 up 2"]);
    expect(model(first + second(100), {})).toEqual(["0 down 1", "1 down 2", "3 up 2"]);
  });

  test("repair logic takes a unit as an entity would, and owns it", () => {
    const repair = downtime("R first 1", "GET Fitter, 100 DISPLAY RES(OWNEDRESOURCE()) WAIT 2 FREE OWNEDRESOURCE()");
    expect(model(repair, { A: [0, use("Fitter FOR 4")] })).toEqual(["1 down", "Fitter", "3 up", "6 A done"]);
  });

  test("a repairer can be taken from repair logic, one level up", () => {
    const repair = downtime("R first 0", "USE Fitter FOR 4");
    expect(model(repair, { A: [1, use("Fitter, 100 FOR 2")] })).toEqual(["0 down", "3 A done", "6 up"]);
  });

  test("usage counts only time in use, and afresh after each downtime", () => {
    const cast = { A: [0, "USE R FOR 3 WAIT 5 USE R FOR 9 USE R FOR 3 USE R FOR 1"] };
    expect(model(downtime("R usage 4", "WAIT 1"), cast)).toEqual(["17 down", "18 up", "22 down", "23 up"]);
  });

  test("scheduled time leaves out a scheduled downtime", () => {
    const utilization = (flag: string) =>
      run(jobs(`run 10\nresource R units 2\n${downtime(`R.2 first 0 ${flag}`, "WAIT 4")}`, { A: [0, use("R FOR 8")] }))
        .resources.R.utilization;
    expect([utilization(""), utilization("scheduled")]).toEqual([0.4, 0.5]);
  });
});
