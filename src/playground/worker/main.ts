// The worker: all compiling and running happens here, where the page can end it.
import { serveOrders } from "../../pages/orders.js";
import { isCrewThread, serveReplications } from "../../pages/studies.js";
import { type Jobs, limits } from "../protocol.js";
import { call } from "./call.js";
import { analyse, emit, statements } from "./file.js";
import { animate, simulate } from "./models.js";
import { heat, orbit, phase } from "./pictures.js";
import { toFault } from "./replies.js";

// Half-typed recursions are often endless, and the gigabyte that the language allows one would end the tab on a
// phone. The runtime reports a refused array as `recursion-too-deep`.
globalThis.Float64Array = new Proxy(Float64Array, {
  construct(original, args) {
    if (typeof args[0] === "number" && args[0] > limits.arrayLength) throw new RangeError("Out of memory.");
    return Reflect.construct(original, args);
  },
});

if (isCrewThread) serveReplications();
else serveOrders<Jobs>({ analyse, emit, statements, call, heat, orbit, phase, simulate, animate }, toFault);
