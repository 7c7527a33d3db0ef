// `--events`, `--animate` and the report's diagram, as the command's own thread gathers and writes them.
import { basename } from "node:path";
import type { Film } from "../../animation/film.js";
import { sketchWith } from "../../animation/sketch.js";
import type { Flow } from "../../model/drawing.js";
import { resolveSpan } from "../../model/events/options.js";
import type { ReplicationResult } from "../../model/index.js";
import type { FlowDiagram } from "../../model/report/flow-diagram.js";
import { numberText } from "../../model/runtime/kernel/numbers.js";
import type { Study } from "../../model/runtime/study/study.js";
import { sourcePattern } from "../../source/extensions.js";
import type { SourceFile } from "../../source/source-file.js";
import { Failure, ModelFailure, usageError } from "../failure.js";
import { type Sink, streamFiles } from "../writer.js";
import { checkOutputName } from "./files.js";
import { acknowledge, type Showing, type Sighting } from "./showing.js";

export interface ViewingFlags {
  events?: string;
  animate?: string;
  trace?: boolean;
  report?: string;
  from?: string;
  to?: string;
  entity?: string;
  location?: string;
}

const narrowingFlags = ["from", "to", "entity", "location"] as const;
const columns = "replication,clock,entity,type,event,location,resource,line";

/** Checks the flags, and returns the files that they name. */
export function viewingOutputs(flags: ViewingFlags): string[] {
  const { events, animate } = flags;
  for (const flag of narrowingFlags) {
    const suitsFilm = flag === "from" || flag === "to";
    if (flags[flag] === undefined || events !== undefined || flags.trace || (suitsFilm && animate !== undefined))
      continue;
    throw usageError(
      `--${flag} narrows --events${suitsFilm ? ", --trace or --animate" : " or --trace"}, which is not given`,
    );
  }
  return Object.entries({ events, animate }).flatMap(([flag, path]) => {
    if (path === undefined) return [];
    checkOutputName(`--${flag}`, path);
    if (sourcePattern.test(path)) throw new Failure(`error: cannot write ${path}: that is a name for a source file`);
    return path;
  });
}

export function whatToWatch({
  events,
  animate,
  trace,
  report,
  from,
  to,
  entity,
  location,
}: ViewingFlags): Pick<Showing, "events" | "trace" | "film" | "flows"> {
  const idOrType = entity !== undefined && /^\d+$/.test(entity) ? Number(entity) : entity;
  const filter = { from, to, entity: idOrType, location };
  return {
    events: events === undefined ? undefined : filter,
    trace: trace ? filter : undefined,
    film: animate === undefined ? undefined : { from, to },
    flows: animate !== undefined || report !== undefined,
  };
}

class Interruption {}

export class Viewing {
  readonly #flags: ViewingFlags;
  readonly #source: SourceFile;
  readonly #study: Study;
  /** By scenario. */
  readonly #flows: (readonly Flow[] | undefined)[] = [];
  #film: Film | undefined;
  #isFaultFilmed = false;
  /** The first of the study. */
  #deadlock: { readonly replication: number; readonly scenario: string | undefined } | undefined;
  #writeRows: Sink | undefined;
  #hasRows = false;
  #hasTrace = false;

  constructor(flags: ViewingFlags, source: SourceFile, study: Study) {
    this.#flags = flags;
    this.#source = source;
    this.#study = study;
    resolveSpan(flags, study.heading.timeUnit);
  }

  take(job: number, sighting: Sighting): void {
    if (sighting.kind === "flows") this.#flows[job] = sighting.flows;
    if (sighting.kind === "film") [this.#film, this.#isFaultFilmed] = [sighting.film, sighting.endsInFault];
    if (sighting.kind === "traced") this.#hasTrace = true;
    if (sighting.kind !== "rows") return;
    this.#writeRows?.(sighting.text);
    this.#hasRows ||= sighting.text !== "";
    // What a slow reader of the trace has not taken would pile up in memory.
    if (this.#flags.trace) process.stdout.write("", () => acknowledge(sighting));
    else acknowledge(sighting);
  }

  /** Takes the results of one replication, by scenario. */
  lookForDeadlock(results: readonly ReplicationResult[]): void {
    const index = results.findIndex(({ warnings }) => warnings.some(({ code }) => code === "deadlock"));
    const stuck = results[index];
    if (stuck) this.#deadlock ??= { replication: stuck.replication, scenario: this.#study.plans[index]?.scenario };
  }

  /** After the run: where a log, a trace or a film lacks what the user will look for in it. */
  *notes(): Generator<string> {
    const flags = this.#flags;
    const given = narrowingFlags.filter((flag) => flags[flag] !== undefined);
    const filter = given.map((flag) => `--${flag} ${flags[flag]}`).join(" ");
    const within = filter && ` within ${filter}`;
    if (flags.trace && !this.#hasTrace) yield `the trace is empty: no statement was traced${within}`;
    if (flags.events !== undefined && !this.#hasRows) yield `${flags.events} has no rows: nothing happened${within}`;
    if (!this.#film) return;
    const { length, timeUnit, trouble } = this.#film;
    if (resolveSpan(flags, this.#study.heading.timeUnit).from > length)
      yield `${flags.animate} has nothing to play: the run ended at ${numberText(length)} ${timeUnit}, before --from`;
    if (this.#deadlock && !trouble)
      yield this.#wayToWatch("deadlock", this.#deadlock.replication, this.#deadlock.scenario);
  }

  /** Only the first job of a study is filmed. */
  #wayToWatch(trouble: string, replication: number, scenario = "NAME"): string {
    const choice = `--replication ${replication}${this.#study.plans.length > 1 ? ` --scenario ${scenario}` : ""}`;
    const lack = `${this.#flags.animate} plays only the first run, which has no ${trouble}`;
    return `${lack}; to watch the ${trouble}, animate its run alone, with ${choice}`;
  }

  /** What leads up to a fault is kept, since that is when it is most wanted. An interrupt leaves the old files. */
  async during<Result>(run: () => Promise<Result>, interrupt: AbortSignal): Promise<Result> {
    const { events, animate } = this.#flags;
    const paths = [events, animate].filter((path) => path !== undefined).join(", ");
    if (paths === "") return run();
    let result: Result | undefined;
    let fault: ModelFailure | undefined;
    try {
      await streamFiles([], async (open) => {
        this.#writeRows = events === undefined ? undefined : open({ path: events });
        this.#writeRows?.(`${columns}${this.#study.plans.length > 1 ? ",scenario" : ""}\n`);
        result = await run().catch((error: unknown) => {
          if (!(error instanceof ModelFailure && (this.#hasRows || this.#film))) throw error;
          fault = error;
          return undefined;
        });
        if (interrupt.aborted) throw new Interruption();
        if (animate !== undefined && this.#film) open({ path: animate })(await this.#page(this.#film));
      });
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      console.error(`\nNot written: ${paths}.`);
    }
    if (!fault) return result as Result;
    const holders = [events, this.#isFaultFilmed ? animate : undefined].filter((path) => path !== undefined);
    const notes = holders.length > 0 ? [`the run up to here is in ${holders.join(", ")}`] : [];
    if (this.#film && !this.#isFaultFilmed) notes.push(this.#wayToWatch("fault", fault.replication));
    throw new Failure([fault.message, ...notes].join("\n  note: "));
  }

  /** For each scenario, by its name. */
  async diagrams(): Promise<Map<string, FlowDiagram>> {
    const { layOut } = await import("../../animation/index.js");
    const entries = this.#study.plans.flatMap(({ scenario, parameters }, index) => {
      const flows = this.#flows[index];
      return flows
        ? [[scenario, { flows, diagrams: layOut(sketchWith(this.#source, parameters), flows) }] as const]
        : [];
    });
    return new Map(entries);
  }

  async #page(film: Film): Promise<string> {
    const { animationPage, stageFilm } = await import("../../animation/index.js");
    const source = this.#source;
    const sketch = sketchWith(source, this.#study.plans[0]?.parameters ?? {});
    return animationPage(stageFilm(film, sketch, this.#flows[0] ?? [], source.text), basename(source.filename));
  }
}
