import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { compileModel } from "../../src/model/index.js";
import { startingWith } from "./support/models.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

/** A run holds its callback, so the callback lives exactly as long as the run's state. */
function runAndWatch(text: string) {
  const onOutput = () => {};
  compileModel(startingWith(`DISPLAY "${text}"`)).run({ onOutput });
  return new WeakRef(onOutput);
}

test("only the latest run stays in memory, whichever model it was of", async () => {
  const runs = ["one", "one", "two", "three"].map(runAndWatch);
  const survivors = async () => {
    // A weak reference holds its target until the end of the task that made or read it.
    await setImmediate();
    collectGarbage();
    return runs.map((run) => run.deref() !== undefined);
  };
  // V8 also holds objects while it optimises code in the background, which on a busy machine takes a while.
  await expect.poll(survivors).toEqual([false, false, false, true]);
});
