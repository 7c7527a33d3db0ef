// A journey becomes one state machine, so that an entity needs no generator: no frame to allocate, save and restore.
import * as js from "../../js/builders.js";
import * as ir from "../ir.js";
import type { Steps } from "../runtime/kernel/task.js";
import { outermostUse } from "../syntax/token.js";
import { type Context, frameOf, mayYield } from "./expression.js";
import { fixed } from "./names.js";
import { declareLocals, flatten, generateMachine } from "./routine.js";

function isRoutine<Type>(part: ir.Routine<Type> | ir.Body): part is ir.Routine<Type> {
  return "slot" in part;
}

/** Logic stays a generator if it can be suspended in the middle of a statement, or needs to know why it was woken. */
function needsGenerator({ body }: ir.Routine, resumable: ReadonlySet<ir.Slot>): boolean {
  return ir.someStatement(
    body,
    (node) =>
      (node.kind === "suspend" && Boolean(node.onTrue?.length)) ||
      ir.expressionsOf(node).some((value) => mayYield(value, resumable)),
  );
}

/** Takes out of a journey the logic that cannot be part of its state machine, and has it call that instead. */
export function separateGenerators(
  journey: ir.Journey,
  resumable: ReadonlySet<ir.Slot>,
): { journey: ir.Journey; generators: ir.Routine[] } {
  const generators = journey.parts
    .filter(isRoutine)
    .filter((logic) => resumable.has(logic.slot) && needsGenerator(logic, resumable));
  if (generators.length === 0) return { journey, generators };
  const parts = journey.parts.map((part) =>
    isRoutine(part) && generators.includes(part) ? [ir.suspend("steps", { kind: "logic", logic: part.slot })] : part,
  );
  return { journey: { ...journey, parts }, generators };
}

/** The runtime's own stage, for a journey that does nothing but call it. */
export function stockStage({ parts }: ir.Journey): ir.Helper | undefined {
  const [only, other] = parts.some(isRoutine) ? [] : (parts as readonly ir.Body[]).flat();
  const call = only?.kind === "return" && !other ? only.value : undefined;
  return call?.kind === "helper" && call.args.length === 1 ? call.name : undefined;
}

export function generateJourney(
  { parts, place }: ir.Journey,
  name: js.Identifier,
  context: Context,
): js.FunctionDeclaration {
  const { names, resumable } = context;
  const logics = parts.filter(isRoutine);
  // Only the locals of logic that waits have to outlive a call.
  const kept = logics.flatMap(({ slot, locals }) => (resumable.has(slot) ? locals : []));
  const fleeting = logics.flatMap(({ slot, locals, temporaries }) => [
    ...(resumable.has(slot) ? [] : locals),
    ...temporaries,
  ]);
  const frame = frameOf(context, { kept: new Map(kept.map((slot, index) => [slot, index])) });
  const body = ([] as ir.Body).concat(...parts.map((part) => (isRoutine(part) ? withoutReturns(part.body) : part)));
  const steps = withResumptions(flatten(body, ({ kind }) => kind === "suspend" || kind === "label"));
  const store =
    kept.length > 0 && js.declare("const", fixed.locals, names.call("localsOf", [fixed.task, js.literal(kept.length)]));
  const machine = generateMachine(steps, js.member(fixed.task, "step"), frame);
  return js.from(
    outermostUse(place),
    js.func(name, [fixed.task], [...(store ? [store] : []), ...declareLocals(fleeting, names), ...machine]),
  );
}

/** RETURN ends the logic, and not the journey. */
function withoutReturns(body: ir.Body): ir.Body {
  if (!ir.someStatement(body, ({ kind }) => kind === "return")) return body;
  const exit = ir.slot("logic");
  const leave = (node: ir.Statement): ir.Statement => (node.kind === "return" ? { kind: "leave", target: exit } : node);
  return [{ kind: "block", exit, body: ir.mapStatements(body, leave) }];
}

/** Turns each suspension into a return, and a label at which the next call goes on. Labels are numbered from 1. */
function withResumptions(flat: ir.Body): ir.Body {
  let labels = 0;
  const steps: ir.Statement[] = [];
  for (const node of flat) {
    if (node.kind === "label" || node.kind === "suspend") labels++;
    if (node.kind !== "suspend") {
      steps.push(node);
      continue;
    }
    const { call, how, place } = node;
    const pause = ir.finish(
      how === "steps"
        ? ir.call.resumeAfter(ir.task, call as ir.Expression<Steps>, labels)
        : ir.call.resumeAt(ir.task, labels),
    );
    if (how === "always") steps.push(ir.at(place, ir.evaluate(call)), pause);
    else steps.push(ir.at(place, how === "steps" ? pause : ir.when({ kind: "flag", value: call }, [pause])));
    steps.push({ kind: "label", target: ir.slot("step") });
  }
  return steps;
}
