// Keeps the output up to date. Events only say "look again": what changed is found by comparing texts, so it does not
// matter how an editor saves.
import { dirname, relative, resolve, sep } from "node:path";
import { watch as watchPaths } from "chokidar";
import { sourcePattern } from "../../source/extensions.js";
import { reportingFaults } from "../failure.js";
import { readSource } from "../input.js";
import { contains } from "../paths.js";
import { findSources, type Input, isPassedOver, leadsBack } from "../sources.js";
import { emit } from "./emit.js";
import { type BuildFlags, outputsOf, planTargets, type Target } from "./targets.js";
import { removeOutputs, writeOutputs } from "./write.js";

/** Longer than the 50 ms within which chokidar drops a file's second change. */
const settleMilliseconds = 75;

/** By source name: the text that was last compiled, with or without errors. */
type History = Map<string, { readonly target: Target; readonly text: string }>;

export async function watch(inputs: readonly Input[], flags: BuildFlags): Promise<void> {
  const history: History = new Map();
  let updating = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  const enqueue = (): void => {
    updating = updating.then(() => reportingFaults(() => update(inputs, flags, history))).then(() => undefined);
  };

  // Watching each input's parent notices an input that is deleted and made again.
  const parents = new Set(inputs.map(({ path }) => dirname(resolve(path))));
  const watcher = watchPaths([...parents], {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    ignored: (path, stats) => !inputs.some((input) => concerns(input, path, stats?.isFile() ?? false)),
  });
  watcher.on("all", () => {
    clearTimeout(timer);
    timer = setTimeout(enqueue, settleMilliseconds);
  });
  watcher.on("error", (error) => console.error(`error: cannot watch for changes: ${(error as Error).message}`));
  await new Promise<void>((ready) => watcher.once("ready", ready));

  enqueue();
  await updating;
  console.error("Watching for changes. Press Ctrl-C to stop.");
}

function concerns(input: Input, path: string, isFile: boolean): boolean {
  if (contains(path, input.path)) return true;
  if (!contains(input.path, path) || relative(input.path, path).split(sep).some(isPassedOver)) return false;
  return isFile ? sourcePattern.test(path) : !leadsBack(path);
}

/** Unlike a single build, this treats each file apart: one that is broken does not hold up the others. */
async function update(inputs: readonly Input[], flags: BuildFlags, history: History): Promise<void> {
  const targets = planTargets(findSources(inputs), flags);
  const names = new Set(targets.map(({ source }) => source.name));
  for (const [name, { target }] of history) {
    if (names.has(name)) continue;
    history.delete(name);
    removeOutputs(outputsOf(target));
    console.error(`${target.source.path} is gone; removed its output`);
  }
  for (const target of targets) await reportingFaults(() => rebuild(target, flags, history));
}

async function rebuild(target: Target, flags: BuildFlags, history: History): Promise<void> {
  const { path, name } = target.source;
  const { text } = await readSource(path);
  if (history.get(name)?.text === text) return;
  history.set(name, { target, text });
  const files = await emit(target, text, flags);
  // Should writing fail, the next event tries again, though the text is the same.
  history.delete(name);
  writeOutputs(files);
  history.set(name, { target, text });
  console.error(`${path} -> ${outputsOf(target)[0]}`);
}
