import { Fault, StopSignal } from "../kernel/fault.js";
import type { Host } from "../kernel/host.js";
import { recursionTooDeep } from "../kernel/scheduler.js";
import type { ReplicationSettings, RunWarning } from "../kernel/settings.js";
import { snapped } from "../kernel/time.js";
import { Actor, type Logic } from "../plant/actor.js";
import { settle } from "../plant/settling.js";
import { Simulation } from "../plant/simulation.js";
import { collectFigures } from "../results/collect.js";
import type { Figures, SavedReport } from "../results/figures.js";
import { Outbox, type WrittenFile } from "../results/outbox.js";
import { finishWarmup, Period } from "../results/period.js";
import { type Timeline, TimelineRecorder } from "../results/timeline.js";
import type { ModelDefinition, Outline } from "./definition.js";
import { SimulationError } from "./errors.js";
import { Ending, EventLoop } from "./event-loop.js";

export interface ReplicationResult extends Figures {
  /** Its number, from 1. */
  replication: number;
  /** The text of each DISPLAY, PAUSE, STOP and TRACE. */
  output: string[];
  warnings: RunWarning[];
  /** What each REPORT statement has saved since the warm-up. */
  reports: SavedReport[];
}

export interface ReplicationOutcome {
  readonly result: ReplicationResult;
  readonly written: readonly WrittenFile[];
  readonly timeline: Timeline | undefined;
}

/** How a replication is looked at. None of it changes a figure. */
export interface Watch {
  readonly timeline: boolean;
  /** The scenario's name, if there are others to tell it from. */
  readonly comparedAs: string | undefined;
  /** Is told now and then how far the clock is, and where it will stop: Infinity if that is not known. */
  readonly onProgress: ((clock: number, end: number) => void) | undefined;
}

/**
 * Holds the latest replication, for as long as its model lives. V8 discards optimised code once no object of the shapes
 * that it expects is left, so a collection between two runs would otherwise make the second start cold.
 */
const keptWarm: { latest?: WeakMap<ModelDefinition, Simulation> } = {};

/** Runs one replication. It shares no state with any other, and returns plain data. */
export function runReplication(
  definition: ModelDefinition,
  settings: ReplicationSettings,
  host: Host,
  watch: Watch,
): ReplicationOutcome {
  const sim = new Simulation(definition, settings, host);
  keptWarm.latest = new WeakMap([[definition, sim]]);
  const { warnings } = sim;
  const [period, outbox] = [sim.part(Period), sim.part(Outbox)];
  const { replication } = settings;
  try {
    const outline = definition.build(sim, new Actor(sim, undefined, undefined), settings.parameters);
    if (watch.timeline) period.timeline = new TimelineRecorder(sim);
    if (untilStopped(() => simulate(sim, outline, watch))) outline.deadlocks?.report(sim);
    if (outline.warmup && !period.isWarm) {
      warnings.push({
        code: "short-run",
        message: "The run ended during the warm-up, so the figures cover all of it.",
      });
    }
    untilStopped(() => runAlone(sim, outline.termination, "the termination logic"));
  } catch (thrown) {
    const fault = isStackOverflow(thrown) ? recursionTooDeep(sim.current?.site ?? 0) : thrown;
    if (!(fault instanceof Fault)) throw thrown;
    const moment = { clock: sim.toTime(sim.clock), replication, scenario: watch.comparedAs, task: sim.current };
    throw new SimulationError(fault, definition, moment);
  }
  return {
    result: { replication, ...collectFigures(sim), output: outbox.messages, warnings, reports: period.reports },
    written: outbox.files.flatMap((contentsOfFile) => contentsOfFile() ?? []),
    timeline: period.timeline?.finish(period.ledgers, period.startMoment),
  };
}

function simulate(sim: Simulation, outline: Outline, { onProgress }: Watch): void {
  const period = sim.part(Period);
  const { runLength } = sim.settings;
  const warmup = snapped(outline.warmup ?? 0);
  period.runLength = snapped(runLength === undefined ? (outline.runLength ?? Infinity) : runLength * sim.ticksPerUnit);
  sim.horizon = warmup > 0 ? warmup : period.runLength;
  runAlone(sim, outline.initialization, "the initialization logic");
  for (const start of sim.starters) start();
  settle(sim);

  const isOpenEnded = period.runLength === Infinity;
  const loop = new EventLoop(sim, period.timeline, isOpenEnded ? new Ending(sim, outline) : undefined, () =>
    onProgress?.(sim.toTime(sim.clock), sim.toTime(period.isWarm ? sim.horizon : warmup + period.runLength)),
  );
  if (loop.run() && warmup > 0 && !period.isWarm) {
    finishWarmup(sim);
    loop.run();
  }
  outline.deadlocks?.report(sim, isOpenEnded);
}

function runAlone(sim: Simulation, logic: Logic | undefined, role: string): void {
  sim.current = new Actor(sim, undefined, undefined, role);
  sim.steps = 0;
  logic?.(sim.current);
}

/** Returns true if it ends in STOP. */
function untilStopped(run: () => void): boolean {
  try {
    run();
    return false;
  } catch (thrown) {
    if (thrown instanceof StopSignal) return true;
    throw thrown;
  }
}

/** Subroutines with very many locals can fill the stack before the limit on depth is reached. */
function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && /^(Maximum call stack size|too much recursion)/.test(thrown.message);
}
