import { settle } from "../flow/admission.js";
import { Fault, StopSignal } from "../kernel/fault.js";
import type { Host } from "../kernel/host.js";
import { type ReplicationSettings, type RunWarning, Simulation } from "../kernel/simulation.js";
import { type Logic, Task } from "../kernel/task.js";
import { recursionTooDeep } from "../logic/calls.js";
import type { Figures, SavedReport } from "../results/figures.js";
import { type Timeline, TimelineRecorder } from "../results/timeline.js";
import { collectFigures } from "../statistics/collect.js";
import { finishWarmup } from "../statistics/control.js";
import { describeDeadlock } from "./deadlock.js";
import type { ModelDefinition, Outline } from "./definition.js";
import { SimulationError } from "./errors.js";
import { EventLoop } from "./event-loop.js";

export interface ReplicationResult extends Figures {
  /** Its number, from 1. */
  replication: number;
  /** The text of each DISPLAY, PAUSE, STOP and TRACE. */
  output: string[];
  warnings: RunWarning[];
  /** What each REPORT statement has saved since the warm-up. */
  reports: SavedReport[];
}

/** What a replication adds to a file. If `wasReset`, it replaces what the earlier ones wrote. */
interface WrittenFile {
  readonly path: string;
  readonly text: string;
  readonly wasReset: boolean;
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

/** Runs one replication. It shares no state with any other, and returns plain data. */
export function runReplication(
  definition: ModelDefinition,
  settings: ReplicationSettings,
  host: Host,
  watch: Watch,
): ReplicationOutcome {
  const sim = new Simulation(definition, settings, host);
  const { period, warnings } = sim;
  const { replication } = settings;
  try {
    const outline = definition.build(sim, new Task(sim, undefined, undefined), settings.parameters);
    if (watch.timeline) period.timeline = new TimelineRecorder(sim);
    untilStopped(() => simulate(sim, outline, watch));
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
    const moment = { clock: sim.clock, replication, scenario: watch.comparedAs, task: sim.current };
    throw new SimulationError(fault, definition, moment);
  }
  return {
    result: { replication, ...collectFigures(sim), output: sim.output, warnings, reports: period.reports },
    written: sim.files.flatMap(({ path, written, wasReset }) =>
      written ? { path, text: written.text, wasReset } : [],
    ),
    timeline: period.timeline?.finish(),
  };
}

function simulate(sim: Simulation, outline: Outline, { onProgress }: Watch): void {
  const { period, warnings } = sim;
  const { warmup = 0 } = outline;
  period.runLength = sim.settings.runLength ?? outline.runLength ?? Infinity;
  period.horizon = warmup > 0 ? warmup : period.runLength;
  runAlone(sim, outline.initialization, "the initialization logic");
  sim.arrivals?.start();
  for (const start of sim.downtimeStarters) start();
  settle(sim);

  const loop = new EventLoop(sim, () =>
    onProgress?.(sim.clock, period.isWarm ? period.horizon : warmup + period.runLength),
  );
  const isOpenEnded = period.runLength === Infinity;
  const reachesHorizon = (): boolean => {
    if (isOpenEnded) return !loop.runOut(outline);
    loop.runToHorizon();
    return true;
  };
  if (reachesHorizon() && warmup > 0 && !period.isWarm) {
    finishWarmup(sim);
    reachesHorizon();
  }
  const deadlock = describeDeadlock(sim, isOpenEnded || sim.events.size === 0);
  if (deadlock) warnings.push({ code: "deadlock", message: deadlock });
}

function runAlone(sim: Simulation, logic: Logic | undefined, role: string): void {
  sim.current = new Task(sim, undefined, undefined, role);
  sim.steps = 0;
  logic?.(sim.current);
}

function untilStopped(run: () => void): void {
  try {
    run();
  } catch (thrown) {
    if (!(thrown instanceof StopSignal)) throw thrown;
  }
}

/** Subroutines with very many locals can fill the stack before the limit on depth is reached. */
function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof Error && /^(Maximum call stack size|too much recursion)/.test(thrown.message);
}
