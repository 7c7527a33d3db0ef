// The worker: all compiling and running happens here, where the page can end it.
import { type Answer, type Job, type JobName, limits, type Order } from "../protocol.js";
import { call } from "./call.js";
import { analyse, emit, statements } from "./file.js";
import { animate, serveReplications, simulate } from "./models.js";
import { heat, orbit, phase } from "./pictures.js";
import { toFault } from "./replies.js";

const jobs: { [Name in JobName]: Job<Name> } = {
  analyse,
  emit,
  statements,
  call,
  heat,
  orbit,
  phase,
  simulate,
  animate,
};

// Half-typed recursions are often endless, and the gigabyte that the language allows one would end the tab on a
// phone. The runtime reports a refused array as `recursion-too-deep`.
globalThis.Float64Array = new Proxy(Float64Array, {
  construct(original, args) {
    if (typeof args[0] === "number" && args[0] > limits.arrayLength) throw new RangeError("Out of memory.");
    return Reflect.construct(original, args);
  },
});

// A crew gives its threads this name.
if (self.name === "mexec") serveReplications();
else self.onmessage = ({ data }: MessageEvent<Order<JobName>>) => carryOut(data);

async function carryOut<Name extends JobName>({ job, input }: Order<Name>): Promise<void> {
  const answer = (message: Answer<Name>): void => self.postMessage(message);
  try {
    await jobs[job](input, (update) => answer({ update }));
    answer({ end: true });
  } catch (error) {
    answer({ end: true, fault: toFault(error) });
  }
}
