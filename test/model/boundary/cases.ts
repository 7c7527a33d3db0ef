// Never run: `tsc` reads it. Each mistake stands below its correct form, so that nothing else can be what is refused.
import type { Names } from "../../../src/model/generate/names.js";
import { fixed } from "../../../src/model/generate/names.js";
import * as ir from "../../../src/model/ir.js";
import { call, perform, sim, task } from "../../../src/model/ir.js";
import type { Misfit } from "../../../src/model/lower/expressions.js";

const site = ir.site({ start: 0, end: 0 });
const one = ir.literal(1);
const mill = ir.slot<ir.Gives<"addLocation">>("location");
const crane = ir.slot<ir.Gives<"addResource">>("resource");

// The name and the arity of a call.
call.wait(task, one, site);
// @ts-expect-error no such helper
call.waitFor(task, one, site);
// @ts-expect-error too few arguments
call.wait(task, one);
// @ts-expect-error too many
call.wait(task, one, site, one);
// @ts-expect-error only an optional argument can be left out
call.wait(task, undefined, site);
call[one.kind === "literal" ? "arrive" : "deliver"](task);
// @ts-expect-error every helper that a call may mean must take its arguments
call[one.kind === "literal" ? "arrive" : "stay"](task);

// The kinds of arguments.
perform.getUnits(task, crane, 1, 0, site);
// @ts-expect-error a location for a resource
perform.getUnits(task, mill, 1, 0, site);
// @ts-expect-error the simulation for a task
perform.getUnits(sim, crane, 1, 0, site);
// @ts-expect-error text for a number
perform.getUnits(task, crane, call.numberText(1), 0, site);
// @ts-expect-error a site for a number
perform.getUnits(task, crane, 1, site, site);
// @ts-expect-error a number for a site
perform.getUnits(task, crane, 1, 0, one);
perform.queueByAge(mill, "lifo");
// @ts-expect-error a word that the helper does not know
perform.queueByAge(mill, "random");

// Records.
call.addLocation(sim, { name: "Mill", capacity: one, units: 1, site });
// @ts-expect-error a missing field
call.addLocation(sim, { name: "Mill", capacity: one, site });
// @ts-expect-error a field of the wrong kind
call.addLocation(sim, { name: one, capacity: one, units: 1, site });
perform.addHandling(crane, { pickup: ir.field(one) });
// @ts-expect-error a misspelt field, although all are optional
perform.addHandling(crane, { pickup: ir.field(one), deposits: ir.field(one) });
// @ts-expect-error a value where the runtime calls a function
perform.addHandling(crane, { pickup: one });
// @ts-expect-error an expression for a record
perform.addHandling(crane, one);
call.promptFor(task, "Size?", 1, [{ label: "Small", value: 1 }], site);
// @ts-expect-error a misspelt field in a record of a list
call.promptFor(task, "Size?", 1, [{ label: "Small", values: 1 }], site);

// Results.
ir.define(crane, call.addResource(sim, "Crane", 1, site));
// @ts-expect-error a slot holds one kind of thing
ir.define(mill, call.addResource(sim, "Crane", 1, site));
ir.suspend("ifTrue", call.getUnits(task, crane, 1, 0, site));
// @ts-expect-error it says whether it waits, so it does not always
ir.suspend("always", call.getUnits(task, crane, 1, 0, site));
// @ts-expect-error nor does it give steps
ir.suspend("steps", call.getUnits(task, crane, 1, 0, site));

// The calls that the generator makes itself.
declare const names: Names;
names.call("withoutWaiting", [fixed.task, fixed.task]);
// @ts-expect-error too few arguments
names.call("withoutWaiting", [fixed.task]);

// The rows of built-in functions.
type Fits<Row> = [Misfit<Row>] extends [never] ? true : false;
true satisfies Fits<{ helper: "squareRoot"; parameters: ["number"]; takes: "site" }>;
false satisfies Fits<{ helper: "squareRoot"; parameters: ["number"] }>;
false satisfies Fits<{ helper: "squareRoot"; parameters: ["number"]; takes: "both" }>;
false satisfies Fits<{ helper: "squareRoot"; parameters: ["number"]; optional: 1; takes: "site" }>;
true satisfies Fits<{ helper: "timesUsedOf"; parameters: ["resource"] }>;
false satisfies Fits<{ helper: "timesUsedOf"; parameters: ["facility"] }>;
false satisfies Fits<{ helper: "systemTime"; parameters: [] }>;
true satisfies Fits<{ helper: "sampleNormal"; parameters: 2 }>;
false satisfies Fits<{ helper: "sampleNormal"; parameters: 3 }>;
false satisfies Fits<{ helper: "sampleRand"; parameters: 1 }>;
