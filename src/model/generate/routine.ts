import * as js from "../../js/builders.js";
import type * as ir from "../ir.js";
import { type Frame, generateTest, generateValue } from "./expression.js";
import { flatten } from "./flatten.js";
import { returnLastWait } from "./last-wait.js";
import { fixed, type Names, outermost } from "./names.js";

/** For logic with GOTO: the case of the dispatching switch that each label stands for. */
type Cases = ReadonlyMap<ir.Slot, number>;

/** A generator function if the routine has to be resumed after a wait, else a plain one. */
export function generateRoutine(
  routine: ir.Routine,
  resumable: ReadonlySet<ir.Slot>,
  names: Names,
): js.FunctionDeclaration {
  const { slot, parameters, locals, hasJumps, place } = routine;
  const plain = parameters || hasJumps ? undefined : returnLastWait(routine.body, resumable);
  const body = plain ?? routine.body;
  const frame = { names, resumable, canYield: resumable.has(slot) && !plain, hasDepth: parameters !== undefined };
  const params = parameters ? [fixed.task, fixed.depth, ...parameters.map((own) => names.of(own))] : [fixed.task];
  // A local exists throughout its logic, whether or not its declaration runs.
  const declarations = locals.map((local) => js.declare("let", names.of(local), js.literal(0)));
  const statements = hasJumps ? generateDispatch(flatten(body), frame) : generateBody(body, frame);
  return js.from(
    outermost(place),
    js.func(names.of(slot), params, [...declarations, ...statements], { generator: frame.canYield }),
  );
}

function generateDispatch(flat: ir.Body, frame: Frame): js.Statement[] {
  const runs: ir.Statement[][] = [[]];
  const cases = new Map<ir.Slot, number>();
  for (const node of flat) {
    if (node.kind === "label") cases.set(node.target, runs.push([]) - 1);
    else runs.at(-1)?.push(node);
  }
  const arms = runs.map((run, number) => [js.literal(number), generateBody(run, frame, cases)] as const);
  const loop = js.whileLoop(js.literal(true), [js.switches(fixed.state, arms), js.returns()]);
  return [js.declare("let", fixed.state, js.literal(0)), loop];
}

export function generateBody(body: ir.Body, frame: Frame, cases?: Cases): js.Statement[] {
  return body.flatMap((node) => {
    const statements = generateStatement(node, frame, cases);
    if (statements[0] && node.place) js.from(outermost(node.place), statements[0]);
    return statements;
  });
}

function generateStatement(node: ir.Statement, frame: Frame, cases: Cases | undefined): js.Statement[] {
  const { names } = frame;
  const value = (expression: ir.Expression): js.Expression => generateValue(expression, frame);
  const nested = (body: ir.Body): js.Statement[] => generateBody(body, frame, cases);
  const pause = (): js.Statement => js.statement(js.yields(null));
  switch (node.kind) {
    case "evaluate":
      return [js.statement(value(node.value))];
    case "define":
      return [js.declare("const", names.of(node.slot), value(node.value))];
    case "assign":
      return [js.statement(js.assign(names.of(node.slot), value(node.value)))];
    case "suspend": {
      if (node.how === "always") return [js.statement(value(node.call)), pause()];
      if (node.how === "ifTrue") return [js.when(value(node.call), [pause()])];
      const steps = js.yields(value(node.call), { delegate: true });
      return [node.onTrue?.length ? js.when(steps, nested(node.onTrue)) : js.statement(steps)];
    }
    case "waitOnResult":
      if (!frame.canYield) return [js.statement(value(node.value))];
      return [js.when(names.call("waitOnResult", [fixed.task, value(node.value), value(node.site)]), [pause()])];
    case "if":
      return [js.when(generateTest(node.test, frame), nested(node.consequent), nested(node.alternate))];
    case "loop": {
      const test = node.test ? generateTest(node.test, frame) : js.literal(true);
      return [js.labelled(names.of(node.exit), js.whileLoop(test, nested(node.body)))];
    }
    case "block":
      return [js.labelled(names.of(node.exit), js.block(nested(node.body)))];
    case "leave":
      return [js.breaks(names.of(node.target))];
    case "label":
      return [];
    case "goto":
      return [js.statement(js.assign(fixed.state, js.literal(cases?.get(node.target) ?? 0))), js.continues()];
    case "return":
      return [js.returns(node.value && value(node.value))];
  }
}
