// Where a run is to stop: at lines, in subroutines, and wherever a condition comes true.
import type { Chart, Level, Point } from "../model/probes/chart.js";
import type { Frame } from "../model/probes/frames.js";
import { Query, QueryError, type Subject } from "../model/probes/query.js";
import { foldName } from "../model/runtime/kernel/names.js";
import type { Position } from "../source/source-file.js";

export interface LineRequest {
  readonly line: number;
  readonly column?: number | undefined;
  readonly condition?: string | undefined;
}

export interface NameRequest {
  /** That of a subroutine, or else a condition. */
  readonly name: string;
  readonly condition?: string | undefined;
}

export interface Verdict extends Partial<Position> {
  readonly id: number;
  readonly verified: boolean;
  /** Why it is not. */
  readonly message?: string;
}

export interface Hit {
  readonly ids: number[];
  /** Why a condition could not be worked out. That stops the run too. */
  problem?: string;
}

interface Trap {
  readonly id: number;
  readonly condition: Query | undefined;
}

/** It springs when its condition changes from false to true. */
interface Tripwire extends Trap {
  wasTrue: boolean;
}

/** A position at which a breakpoint can stand, with the points that it then stops at. */
interface Anchor extends Position {
  readonly points: Point[];
  /** The line on which its logic begins. A breakpoint from there on is moved down to it. */
  readonly top: number;
}

export class Breakpoints {
  readonly #subject: Subject;
  readonly #anchors: readonly Anchor[];
  #atPoints = new Map<Point, Trap[]>();
  #atEntries: (Trap & { readonly logic: number })[] = [];
  #tripwires: Tripwire[] = [];
  #lastId = 0;

  constructor(subject: Subject) {
    this.#subject = subject;
    this.#anchors = anchorsOf(subject.model.chart);
  }

  positionsIn(firstLine: number, lastLine: number): Position[] {
    const within = this.#anchors.filter(({ line }) => line >= firstLine && line <= lastLine);
    return within.map(({ line, column }) => ({ line, column }));
  }

  /** They replace the earlier ones. */
  setLines(requests: readonly LineRequest[]): Verdict[] {
    this.#atPoints = new Map();
    return requests.map((request) => this.#judge((id) => this.#setLine(id, request)));
  }

  setNames(requests: readonly NameRequest[]): Verdict[] {
    this.#atEntries = [];
    this.#tripwires = [];
    return requests.map((request) => this.#judge((id) => this.#setName(id, request)));
  }

  /** Must see every statement in turn, from the start of the run or from the latest `arm`. */
  hitAt(frame: Frame): Hit | undefined {
    const traps = this.#atPoints.get(frame.point);
    if (traps === undefined && this.#atEntries.length + this.#tripwires.length === 0) return undefined;
    const hit: Hit = { ids: [] };
    const entered = frame.count === 1 ? this.#atEntries.filter(({ logic }) => logic === frame.point.logic) : [];
    for (const trap of [...(traps ?? []), ...entered]) if (holds(trap, frame, hit)) hit.ids.push(trap.id);
    for (const wire of this.#tripwires) {
      const isTrue = holds(wire, frame, hit);
      if (isTrue && !wire.wasTrue) hit.ids.push(wire.id);
      wire.wasTrue = isTrue;
    }
    return hit.ids.length > 0 ? hit : undefined;
  }

  /** Notes which conditions are true already at a statement. Before the first, none is. */
  arm(frame: Frame | undefined): void {
    for (const wire of this.#tripwires) wire.wasTrue = frame !== undefined && holds(wire, frame, { ids: [] });
  }

  #judge(set: (id: number) => Partial<Position>): Verdict {
    const id = ++this.#lastId;
    try {
      return { id, verified: true, ...set(id) };
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      return { id, verified: false, message: error.message };
    }
  }

  #setLine(id: number, { line, column, condition }: LineRequest): Partial<Position> {
    const onLine = this.#anchors.filter((anchor) => anchor.line === line);
    const anchor =
      onLine.findLast((each) => each.column <= (column ?? 0)) ??
      onLine[0] ??
      this.#anchors.find((each) => each.line > line && each.top <= line);
    if (!anchor) throw new QueryError("No statement and no routing runs on this line.");
    // The text of a macro may stand in several logics, and the condition may name the locals of only some.
    const mistakes: QueryError[] = [];
    for (const point of anchor.points) {
      try {
        const trap = { id, condition: this.#compile(condition, point) };
        this.#atPoints.set(point, [...(this.#atPoints.get(point) ?? []), trap]);
      } catch (error) {
        if (!(error instanceof QueryError) || mistakes.push(error) === anchor.points.length) throw error;
      }
    }
    // An editor draws a second mark for a breakpoint that has a column.
    return { line: anchor.line, ...(column !== undefined && { column: anchor.column }) };
  }

  #setName(id: number, { name, condition }: NameRequest): Partial<Position> {
    const { probes, chart } = this.#subject.model;
    const logic = probes.logics.findIndex(({ scope }) => scope?.subroutine?.name.key === foldName(name.trim()));
    if (logic >= 0) {
      const first = chart.points.find((point) => point.logic === logic);
      this.#atEntries.push({ id, logic, condition: this.#compile(condition, first) });
      return { line: chart.logics[logic]?.line as number };
    }
    const whole = condition?.trim() ? `(${name}) AND (${condition})` : name;
    this.#tripwires.push({ id, condition: new Query(whole, "number", this.#subject), wasTrue: false });
    return {};
  }

  #compile(condition: string | undefined, at: Point | undefined): Query | undefined {
    return condition?.trim() ? new Query(condition, "number", this.#subject, at) : undefined;
  }
}

/** A condition about an entity is false where there is none, as in a subroutine that a downtime has called. */
function holds({ condition }: Trap, frame: Frame, hit: Hit): boolean {
  if (condition === undefined) return true;
  try {
    return condition.suits(frame.task, frame) && condition.valueFor(frame.task, frame) !== 0;
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    hit.problem = error.message;
    return true;
  }
}

/** In the order of the text. */
function anchorsOf({ points, logics }: Chart): Anchor[] {
  const anchors = new Map<string, Anchor>();
  for (const point of points) {
    const head = logics[point.logic]?.line ?? 0;
    const outermost = point.levels.at(-1) as Level;
    for (const { line, column } of point.levels.filter(({ isFirst }) => isFirst)) {
      const top = line === outermost.line ? head : line;
      const anchor = anchors.get(`${line}:${column}`) ?? { line, column, top, points: [] };
      anchors.set(`${line}:${column}`, anchor);
      anchor.points.push(point);
    }
  }
  return [...anchors.values()].sort((left, right) => left.line - right.line || left.column - right.column);
}
