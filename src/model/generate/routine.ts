import * as js from "../../js/builders.js";
import * as ir from "../ir.js";
import { outermostUse } from "../syntax/token.js";
import { type Context, type Frame, frameOf, generateSlot, generateTest, generateValue } from "./expression.js";
import { fixed, type Names } from "./names.js";

/** The case of the dispatching switch that each label stands for. */
type Cases = ReadonlyMap<ir.Slot, number>;

/** A generator function if the routine has to be resumed after a wait, else a plain one. */
export function generateRoutine(routine: ir.Routine, context: Context): js.FunctionDeclaration {
  const { slot, parameters, locals, temporaries, body, place } = routine;
  const { names, resumable } = context;
  const frame = frameOf(context, { canYield: resumable.has(slot), hasDepth: parameters !== undefined });
  const params = parameters ? [fixed.task, fixed.depth, ...parameters.map((own) => names.of(own))] : [fixed.task];
  const declarations = declareLocals([...locals, ...temporaries], names);
  const statements = generateMachine(
    flatten(body, ({ kind }) => kind === "label"),
    js.literal(0),
    frame,
  );
  return js.from(
    outermostUse(place),
    js.func(names.of(slot), params, [...declarations, ...statements], { generator: frame.canYield }),
  );
}

/** A local exists throughout its logic, whether or not its declaration runs. */
export function declareLocals(slots: readonly ir.Slot[], names: Names): js.Statement[] {
  return slots.map((slot) => js.declare("let", names.of(slot), js.literal(0)));
}

/**
 * Rewrites a body so that the statements which `isEntry` accepts are all at the top level, reached by jumps. Control may
 * have to enter at them, in the middle of a block or a loop, which JavaScript has no way to say.
 */
export function flatten(
  body: ir.Body,
  isEntry: (node: ir.Statement) => boolean,
  flat: ir.Statement[] = [],
): ir.Statement[] {
  const label = (target: ir.Slot): number => flat.push({ kind: "label", target });
  const jump = (target: ir.Slot): ir.Statement => ({ kind: "goto", target });
  for (const node of body) {
    const unless = (test: ir.Expression, target: ir.Slot): number =>
      flat.push(ir.at(node.place, ir.when(ir.not(test), [jump(target)])));
    if (!ir.someStatement([node], isEntry)) {
      flat.push(node);
      continue;
    }
    switch (node.kind) {
      case "if": {
        const [otherwise, after] = [ir.slot("otherwise"), ir.slot("after")];
        unless(node.test, otherwise);
        flatten(node.consequent, isEntry, flat);
        if (node.alternate.length > 0) flat.push(jump(after));
        label(otherwise);
        flatten(node.alternate, isEntry, flat);
        if (node.alternate.length > 0) label(after);
        break;
      }
      case "loop": {
        const top = ir.slot("top");
        label(top);
        if (node.test) unless(node.test, node.exit);
        flatten(node.body, isEntry, flat);
        flat.push(jump(top));
        label(node.exit);
        break;
      }
      case "block":
        flatten(node.body, isEntry, flat);
        label(node.exit);
        break;
      default:
        flat.push(node);
    }
  }
  return flat;
}

/** A flattened body, as a switch over its labels that is entered at `start`, and in a loop if it has jumps. */
export function generateMachine(flat: ir.Body, start: js.Expression, frame: Frame): js.Statement[] {
  const runs: ir.Statement[][] = [[]];
  const cases = new Map<ir.Slot, number>();
  for (const node of flat) {
    if (node.kind === "label") cases.set(node.target, runs.push([]) - 1);
    else runs.at(-1)?.push(node);
  }
  if (cases.size === 0) return generateBody(flat, frame);
  const arms = runs.map((run, number) => [js.literal(number), generateBody(run, frame, cases)] as const);
  const jumps = ir.someStatement(
    flat,
    (node) => (node.kind === "goto" || node.kind === "leave") && cases.has(node.target),
  );
  if (!jumps) return [js.switches(start, arms)];
  const loop = js.whileLoop(js.literal(true), [js.switches(fixed.state, arms), js.returns()]);
  return [js.declare("let", fixed.state, start), js.labelled(fixed.dispatch, loop)];
}

export function generateBody(body: ir.Body, frame: Frame, cases?: Cases): js.Statement[] {
  const generated: js.Statement[] = [];
  for (const node of body) {
    const statements = generateStatement(node, frame, cases);
    if (statements[0] && node.place) js.from(outermostUse(node.place), statements[0]);
    generated.push(...statements);
  }
  return generated;
}

function generateStatement(node: ir.Statement, frame: Frame, cases: Cases | undefined): js.Statement[] {
  const { names } = frame;
  const value = (expression: ir.Expression): js.Expression => generateValue(expression, frame);
  const nested = (body: ir.Body): js.Statement[] => generateBody(body, frame, cases);
  const pause = (): js.Statement => js.statement(js.yields(null));
  switch (node.kind) {
    case "evaluate":
      return node.value.kind === "helper" && frame.needless.has(node.value.name)
        ? []
        : [js.statement(value(node.value))];
    case "define":
      return [js.declare("const", names.of(node.slot), value(node.value))];
    case "assign":
      return [js.statement(js.assign(generateSlot(node.slot, frame), value(node.value)))];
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
    case "label":
      return [];
    case "leave":
    case "goto": {
      const number = cases?.get(node.target);
      if (number === undefined) return [js.breaks(names.of(node.target))];
      return [js.statement(js.assign(fixed.state, js.literal(number))), js.continues(fixed.dispatch)];
    }
    case "return":
      return [js.returns(node.value && value(node.value))];
  }
}
