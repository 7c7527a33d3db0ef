import * as js from "../../js/builders.js";
import type { SourceFile } from "../../source/source-file.js";
import * as ir from "../ir.js";
import { hoistGenerator, shareAlike } from "./closures.js";
import { type Context, frameOf, generateValue } from "./expression.js";
import { generateJourney, separateGenerators, stockStage } from "./journey.js";
import { fixed, Names } from "./names.js";
import { generateBody, generateRoutine } from "./routine.js";

interface GeneratedDefinition {
  /** An expression whose value is a `ModelDefinition`. Its only free names are `helpers`. */
  readonly definition: js.Expression;
  readonly helpers: ReadonlySet<ir.Helper>;
}

/** The one tree that both the live model and an emitted module are made from. */
export function generateDefinition(model: ir.Model, file: SourceFile): GeneratedDefinition {
  const { header, resumable, needless } = model;
  const names = new Names(file);
  const context = { names, resumable, needless };
  const frame = frameOf(context);
  const separated = model.journeys.map((journey) => separateGenerators(journey, resumable));
  const routines = [...model.routines, ...separated.flatMap(({ generators }) => generators)];

  const tables = generateBody(model.tables, frame);
  const outline = js.returns(generateValue(model.outline, frame));
  for (const { slot } of routines) names.of(slot);
  const outer = names.handedOut();
  const functions = routines.map((routine) => generateRoutine(routine, context));
  const hoisted = functions.flatMap((own) => (own.generator ? hoistGenerator(own, names, outer) : []));
  const plain = [...functions.filter((own) => !own.generator), ...hoisted.map(({ caller }) => caller)];
  const generators = hoisted.map(({ generator }) => generator);
  const journeys = separated.map(({ journey }) => journey);
  const body = [
    ...shareAlike(plain, names, {
      outer: new Set([...outer, ...generators.map(({ id }) => id.name)]),
      takesOuter: false,
    }),
    ...tables,
    ...attachJourneys(journeys, context, outer),
    outline,
  ];
  const build = js.arrow([fixed.sim, fixed.task, fixed.parameters], js.block(body));
  const once = shareAlike(generators, names, { outer: new Set(), takesOuter: false });
  const data = Object.entries({ ...header, sites: names.sites }).map(([key, value]) => [key, generateData(value)]);
  const definition = js.object({
    ...Object.fromEntries(data),
    build: once.length > 0 ? js.pure(js.call(js.arrow([], js.block([...once, js.returns(build)])))) : build,
  });
  return { definition, helpers: new Set(names.helpers.keys()) };
}

/** Journeys come after the tables, so that those which differ only in the elements they name can share a function. */
function attachJourneys(journeys: readonly ir.Journey[], context: Context, outer: ReadonlySet<string>): js.Statement[] {
  const { names } = context;
  const functions: js.FunctionDeclaration[] = [];
  const attachments = journeys.map((journey) => {
    const stock = stockStage(journey);
    const stage = stock ? names.helper(stock) : names.of(ir.slot("journey"));
    if (!stock) functions.push(generateJourney(journey, stage, context));
    return js.statement(names.call("setJourney", [names.of(journey.owner), stage]));
  });
  return [...shareAlike(functions, names, { outer, takesOuter: true }), ...attachments];
}

/** Plain data whose keys are the compiler's own. */
function generateData(value: unknown): js.Expression {
  if (Array.isArray(value)) return js.array(value.map(generateData));
  if (typeof value !== "object" || value === null) return js.literal(value as string | number);
  return js.object(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, generateData(item)])));
}
