import type { Fault } from "../kernel/fault.js";
import { numberText } from "../kernel/numbers.js";
import { type Actor, describeTask } from "../plant/actor.js";
import type { ModelDefinition } from "./definition.js";

/** When a fault happened. */
interface Moment {
  readonly clock: number;
  readonly replication: number;
  readonly scenario: string | undefined;
  readonly task: Actor | undefined;
}

/** A fault of a running model. Lines and columns are 1-based. */
export class SimulationError extends Error {
  override readonly name = "SimulationError";
  /** Stable across releases, unlike the message. */
  readonly code: string;
  /** The message without the position in front. */
  readonly reason: string;
  readonly filename: string;
  readonly line: number;
  readonly column: number;
  readonly clock: number;
  readonly replication: number;
  /** The entity whose logic was running, if any: its type, and its serial number from 1. */
  readonly entity: { readonly name: string; readonly id: number } | undefined;

  constructor(fault: Fault, { filename, sites, timeUnit }: ModelDefinition, moment: Moment) {
    const { clock, replication, scenario, task } = moment;
    const [line, column, within] = sites[fault.site] ?? [1, 1];
    const circumstances = [
      `clock ${numberText(clock)} ${timeUnit}`,
      task && describeTask(task),
      scenario && `scenario ${scenario}`,
      replication > 1 && `replication ${replication}`,
      within,
    ];
    const reason = `${fault.reason} (${circumstances.filter(Boolean).join(", ")})`;
    super(`${filename}:${line}:${column}: ${reason}`, fault.cause === undefined ? {} : { cause: fault.cause });
    this.code = fault.code;
    this.reason = reason;
    this.filename = filename;
    this.line = line;
    this.column = column;
    this.clock = clock;
    this.replication = replication;
    this.entity = task?.entity && { name: task.entity.type.name, id: task.entity.id };
  }
}

/** An option of `run` that the model cannot take: an unknown parameter, a value out of range, and the like. */
export class SettingError extends Error {
  override readonly name = "SettingError";

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
