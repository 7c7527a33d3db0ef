// Whatever is run through a queue gives the bytes that it gives on one thread.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compileModel, SimulationError } from "../../dist/model/index.js";
import { createQueue } from "../../dist/queue/index.js";
import { tables } from "../../dist/tables.js";
import { root, scratchFolder } from "../support/cli.js";
import { endless, hasRedis, inspect, mexec, shop, startServer } from "./support.js";

const mill = `
  run 100
  parameter Zero = 0
  parameter Odds = 0
  parameter Source = "times.csv"
  scenario Other
    Source = "plan.xlsx"
  end_scenario
  entity Part
  location Mill
  variable Signed real
  variable Extra real
  array Times[2] real
  array Made[1] integer
  import Times from Source
  export Made to "made.xlsx"
  file Orders arrivals "orders.csv"
  file Numbers read "numbers.txt"
  file Diary write "diary.txt"
  period 40
  measure Pace = entities.Part.exits / logs.Size.sum
  initialization
    READ Numbers, Extra
    Signed = Zero * -1
  end_initialization
  process Part at Mill
    WAIT E(Times[1]) + Times[2] + Extra
    INC Made[1]
    IF RAND(1) < Odds THEN Made[2] = 1
    LOG "__proto__", 0
    IF RAND(1) < 0.2 THEN OBSERVE "Size", Signed
    DISPLAY "made at " $ CLOCK()
    WRITELINE Diary, CLOCK()
  routing 1
    Part to EXIT
  end_process
`;

const workbook = compileModel('array Plan[2] real = 3, 0.25\nexport Plan to "plan.xlsx"').run({ tables });

const millFiles = {
  "times.csv": "2\n0.5\n",
  "plan.xlsx": workbook.workbooks["plan.xlsx"],
  "orders.csv": "Entity,Location,Quantity,First time,Occurrences,Frequency\nPart,Mill,1,0,4,E(20)\n",
  "numbers.txt": "0.125",
};

const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => [entry.name, readFileSync(join(entry.parentPath, entry.name), "latin1")]),
  );

describe.skipIf(!hasRedis)("through a queue", () => {
  test("the commands print and write what they do on one thread, and the workers write nothing", async () => {
    const server = await startServer();
    const workers = await Promise.all([server.addWorker(), server.addWorker(["--threads", "2"])]);
    const clinic = readFileSync(join(root, "examples/clinic.sim"));
    const files = { ...millFiles, "mill.sim": mill, "shop.sim": shop, "clinic.sim": clinic };
    for (const [status, command] of [
      [0, "simulate mill.sim --replications 40 --compare --csv tables"],
      [1, "simulate mill.sim --replications 400 --set Odds=0.01"],
      [0, "simulate clinic.sim --replications 3 --report report.html --animate film.html"],
      [0, "simulate shop.sim --until entities.Customer.averageTimeInSystem=10% --json"],
      [0, "optimize shop.sim --vary Clerks=1:3 --minimize Clerks+entities.Customer.averageInSystem --budget 60"],
    ]) {
      const run = async (flags, env) => {
        const cwd = scratchFolder(files);
        return { ...(await mexec([...command.split(" "), ...flags], { cwd, env }).ended), files: contentsOf(cwd) };
      };
      const [here, there] = await Promise.all([run(["--threads", "1"], {}), run([], { MEXEC_QUEUE: server.address })]);
      expect(here.status, here.stderr).toBe(status);
      expect(there, command).toEqual(here);
    }
    const view = await inspect(server);
    expect(await view.studies()).toEqual([]);
    expect(workers.map(({ cwd }) => contentsOf(cwd))).toEqual([{}, {}]);
    // Each worker fetches a study once, and the quick replications go many to a job.
    const fetches = workers.map(({ seen }) => seen.stderr.match(/working on mill/g)?.length ?? 0);
    expect(Math.max(...fetches)).toBe(2);
    expect((await view.completions()).some((id) => Number(id.split("-")[3]) > 1)).toBe(true);
  });

  test("run, compare and optimize give the model's own results, messages and errors", async () => {
    const server = await startServer();
    // The files on its own disk are not for models.
    await server.addWorker(["--threads", "2"], { cwd: scratchFolder(millFiles) });
    const queue = createQueue({ address: server.address });
    const model = compileModel(mill);
    const host = { tables, readFile: (path) => millFiles[path] };
    const search = { vary: ["Odds=0,1", "Zero=0:2"], maximize: "entities.Part.exits + Zero", budget: 40 };

    async function both(method, options) {
      const observe = async (run) => {
        const heard = [];
        const listening = method === "optimize" ? {} : { onOutput: (...message) => heard.push(message) };
        try {
          return { result: await run({ ...options, ...listening }), heard };
        } catch (error) {
          return { error: { ...error, message: error.message, kind: error.constructor }, heard };
        }
      };
      const here = await observe((all) => model[method](all));
      expect(await observe((all) => queue[method](model, all))).toStrictEqual(here);
      return here;
    }
    const lost = () => {
      throw new Error("the disk is away");
    };
    const [run, , , fault, unread, unequipped] = await Promise.all([
      both("run", { ...host, replications: 30, timeline: true, maxEvents: Infinity }),
      both("compare", { ...host, replications: 5, firstReplication: 9 }),
      both("optimize", { ...host, ...search }),
      both("run", { ...host, replications: 100, set: { Odds: 0.05 } }),
      both("run", { tables, readFile: lost }),
      both("run", { readFile: host.readFile, scenario: "Other" }),
      both("run", { tables }),
    ]);
    expect(run.heard.length).toBeGreaterThan(30);
    expect([fault.error.kind, unread.error.code, unequipped.error.code]).toEqual([
      SimulationError,
      "unreadable-file",
      "needs-tables",
    ]);
    await queue.close();
    await expect(queue.run(model)).rejects.toMatchObject({ code: "queue-closed" });
  });

  test("an optimisation that is stopped gives the best so far, and the next goes on from there", async () => {
    const server = await startServer();
    await server.addWorker();
    const view = await inspect(server);
    const queue = createQueue({ address: server.address, onNotice() {} });
    const model = compileModel(shop);
    const search = { vary: ["Clerks=1:4"], minimize: "Clerks / 3 + entities.Customer.averageInSystem", budget: 100 };
    const stopped = () => {
      const controller = new AbortController();
      return { ...search, signal: controller.signal, onProgress: () => controller.abort() };
    };
    const part = await queue.optimize(model, stopped());
    expect([part.isInterrupted, part]).toEqual([true, model.optimize(stopped())]);
    const whole = await queue.optimize(model, search);
    expect(whole).toEqual(model.optimize(search));
    const lengths = (await view.completions()).map((id) => Number(id.split("-")[3]));
    expect(lengths.reduce((sum, length) => sum + length)).toBe(whole.replications);
  });

  test("a call tells its progress and its troubles, and can be aborted", async () => {
    const server = await startServer();
    const notices = [];
    const queue = createQueue({ address: server.address, onNotice: (text) => notices.push(text) });
    const model = compileModel(shop);
    const progress = [];
    const call = queue.run(model, { replications: 3, onProgress: (...counts) => progress.push(counts.join("/")) });
    await expect.poll(() => notices.join()).toContain("no worker");
    const worker = await server.addWorker();
    await call;
    expect(progress).toEqual(["1/3", "2/3", "3/3"]);

    const controller = new AbortController();
    const stopped = queue.run(compileModel(shop, { filename: "long" }), {
      runLength: endless[1],
      signal: controller.signal,
    });
    await worker.says("working on long");
    controller.abort("enough");
    await expect(stopped).rejects.toBe("enough");
    await expect(queue.run(model, { signal: controller.signal })).rejects.toBe("enough");
  });
});
