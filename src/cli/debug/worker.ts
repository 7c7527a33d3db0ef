// The thread that runs a model for the debugger. It reads, checks, writes and prints as `mexec simulate` does.
import { realpathSync } from "node:fs";
import { basename, resolve } from "node:path";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import type { DebugProtocol as Dap } from "@vscode/debugprotocol";
import { Session } from "../../debug/session.js";
import { type OpenModel, openWith } from "../../model/open.js";
import { compileProbed } from "../../model/probes/compile.js";
import { SimulationError } from "../../model/runtime/run/errors.js";
import { ReplicationDriver } from "../../model/studies/driver.js";
import { drive } from "../../model/studies/jobs.js";
import { describeFault, exitStatus, Failure } from "../failure.js";
import { inert } from "../output.js";
import { loadExternals, redirect } from "../simulate/externals.js";
import { fileReader } from "../simulate/files.js";
import { present } from "../simulate/present.js";
import { type Session as ModelSession, withModel } from "../simulate/session.js";
import { tables } from "../simulate/table-files.js";
import type { ThreadData } from "./adapter.js";
import { type Configuration, readConfiguration } from "./configuration.js";
import { ThreadLink } from "./link.js";

void serveLaunch();

/** The first request is the launch. The thread ends with the run, and with the status that the command would have. */
async function serveLaunch(): Promise<never> {
  const { counters, origin }: ThreadData = workerData;
  const link = new ThreadLink(parentPort as MessagePort, counters);
  redirect(process.stdout, (text) => link.print(inert(text), "stdout"));
  redirect(process.stderr, (text) => link.print(inert(text), "stderr"));
  let unanswered: Dap.Request | undefined = link.receive();

  async function debug(configuration: Configuration, { source, open }: ModelSession): Promise<void> {
    const { program: path, externals, trace = false, stopOnEntry = false, noDebug = false } = configuration;
    open((unread) => driverFor(unread, configuration).study.plans);
    const files = { readFile: fileReader(path), tables };
    const model = openWith(compileProbed, source, files);
    const driver = driverFor(model, configuration);
    const host = { ...files, externals: externals === undefined ? undefined : loadExternals(externals) };
    const texts = new Map(Object.entries(driver.study.plans[0]?.parameters ?? {}));
    const options = { host, origin, stopOnEntry, noDebug, isTracing: trace, source: { name: basename(path), path } };
    const result = await drive(driver, async (round) => {
      const job = round.jobAt(0);
      const subject = { model: model.compile(job.setup.variant), texts };
      const session = new Session(subject, { ...options, isSource: (other) => isSameFile(path, other) }, link);
      link.reply(unanswered as Dap.Request, undefined);
      unanswered = undefined;
      const outcome = session.run(job);
      if (outcome instanceof SimulationError) throw new Failure(describeFault(outcome, source) as string);
      round.take(0, outcome);
    });
    const unasked = { notice: undefined, report: undefined, diagrams: undefined, csv: undefined };
    await present(result, { path, filename: source.filename, isJson: false, ...unasked });
  }

  let status = 0;
  try {
    const configuration = readConfiguration(unanswered.arguments);
    const { program, externals, allowOutside = false } = configuration;
    const flags = { allowOutside, ...(externals !== undefined && { externals }) };
    await withModel(program, flags, [], (session) => debug(configuration, session));
  } catch (error) {
    const fault = describeFault(error)
      ?.replace("add --allow-outside", "set allowOutside")
      .replace(/^error: firstReplication/, "error: replication");
    if (fault === undefined) throw error;
    console.error(fault);
    link.flush();
    if (unanswered) link.refuse(unanswered, fault.split("\n", 1)[0] as string);
    status = exitStatus.fault;
  }
  link.flush();
  // External functions may have left timers.
  return process.exit(status);
}

function driverFor(model: OpenModel, configuration: Configuration): ReplicationDriver<"run"> {
  const { seed, replication: firstReplication, scenario, set, run: runLength } = configuration;
  const { maxEntities, maxSteps, maxEvents } = configuration;
  const limits = { maxEntities, maxSteps, maxEvents };
  return new ReplicationDriver(model, "run", { seed, firstReplication, scenario, set, runLength, ...limits });
}

/** An editor may spell a path with a link in it, or with another case of its drive letter. */
function isSameFile(one: string, other: string): boolean {
  try {
    return resolve(one) === resolve(other) || realpathSync.native(one) === realpathSync.native(other);
  } catch {
    return false;
  }
}
