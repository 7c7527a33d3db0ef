import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { root } from "./support/cli.js";

const importPattern = /(?:^(?:import|export) [^;]*?from |import\()"([^"]+)"/gm;

const imports = readdirSync(join(root, "src"), { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replaceAll("\\", "/"))
  .flatMap((file) =>
    Array.from(readFileSync(join(root, "src", file), "utf8").matchAll(importPattern), ([statement, path]) => ({
      file,
      target: path.startsWith(".") ? posix.join(posix.dirname(file), path) : path,
      isType: /^\w+ type /.test(statement),
    })),
  );

/** What is left once the files that import nothing left, or that nothing left imports, have been peeled off. */
function filesInCircles(edges: typeof imports): string[] {
  const sourceOf = (target: string) => target.replace(/\.js$/, ".ts");
  const importers = new Set(edges.map(({ file }) => file));
  const imported = new Set(edges.map(({ target }) => sourceOf(target)));
  const left = edges.filter(({ file, target }) => imported.has(file) && importers.has(sourceOf(target)));
  return left.length < edges.length ? filesInCircles(left) : [...importers];
}

test("no files import each other in a circle, but for the types of the plant, whose objects refer to each other", () => {
  expect(filesInCircles(imports.filter(({ isType }) => !isType))).toEqual([]);
  expect(new Set(filesInCircles(imports).map(posix.dirname))).toEqual(new Set(["model/runtime/plant"]));
});

// What docs/internals/architecture.md promises: a part of src, and what it must not import.
test.each([
  ["source/", /^(js|macro|model|plugins|playground|cli)\/|^node:/],
  ["math/", /^(?!math\/)/],
  ["native/", /^(?!native\/|macro\/|source\/)/],
  ["js/", /^(macro|model|plugins|playground|cli)\/|^node:/],
  ["table/", /^(js|macro|model|plot|plugins|playground|cli)\/|^node:/],
  ["macro/", /^(model|native|plugins|playground|cli)\/|^node:/],
  ["model/", /^(macro|animation|plugins|playground|cli)\/|^node:/],
  ["model/", /^parallel\/(?!crew\/)/],
  ["parallel/", /^(?!parallel\/|macro\/|source\/|model\/(index|studies\/methods)\.js)/],
  ["parallel/crew/", /^(?!parallel\/crew\/)/],
  ["queue/", /^(?!queue\/|model\/|source\/|parallel\/crew\/|node:(?!fs|child_process)|bullmq$|ioredis$)/],
  ["plot/", /^(js|table|macro|model|plugins|playground|cli)\//],
  ["animation/", /^(js|table|macro|plot|plugins|playground|cli)\//],
  ["animation/player/", /^model\/(?!drawing)|^node:|^@dagrejs/],
  ["pages/", /^(playground|publish|cli)\/|^node:/],
  ["service/", /^(js|lsp|editors|plugins|playground|cli)\/|^(macro|model)\/(generate|runtime|compile)|^node:|^vscode/],
  ["lsp/", /^(editors|plugins|playground|cli)\/|^node:(?!events|worker_threads)/],
  ["debug/", /^(?!debug\/|model\/|source\/|@vscode\/debugprotocol$)/],
  ["publish/", /^(macro|lsp|editors|plugins|playground|cli)\/|^node:(?!crypto)/],
  ["publish/page/", /^model\/(?!runtime\/study\/option-values)|^pages\/studies/],
  ["plugins/", /^(playground|cli)\//],
  ["macro/syntax/", /^macro\/(check|ir|generate)\//],
  ["macro/check/", /^macro\/(ir|generate)\//],
  ["macro/ir/", /^macro\/(generate|wasm)\/|^js\//],
  ["macro/wasm/", /^macro\/generate\/|^js\//],
  ["macro/runtime/", /^(?!macro\/runtime\/|math\/)/],
  ["model/syntax/", /^model\/(check\/|lower\/|ir\.|generate\/|listing\/|report\/)/],
  ["model/check/", /^model\/(lower\/|ir\.|generate\/|listing\/|report\/)|^js\//],
  ["model/lower/", /^model\/(generate|listing|report)\/|^js\//],
  // With no way to report a problem, it cannot fail.
  ["model/lower/", /^source\/|problems\.js$|^model\/check\/(scope|expressions|terms)\./],
  ["model/generate/", /^model\/(check|lower|listing|report)\/|^model\/syntax\/(?!token\.)/],
  ["model/runtime/", /^(?!model\/runtime\/|math\/)/],
])("%s keeps to its layer", (part, forbidden) => {
  const own = imports.filter(({ file }) => file.startsWith(part));
  expect(own.length).toBeGreaterThan(0);
  expect(own.filter(({ target }) => forbidden.test(target))).toEqual([]);
});

// What docs/internals/model-architecture.md promises: each folder imports only from those before it.
const runtimeFolders = [
  "kernel",
  "plant",
  "results",
  "features/mathematics",
  "features/sizes",
  "features/dates",
  "features/queries",
  "features/data",
  "features/probes",
  "features/files",
  "features/messages",
  "features/periods",
  "features/formulas",
  "features/reports",
  "features/subroutines",
  "features/conditions",
  "features/arrivals",
  "features/cycles",
  "features/sheets",
  "features/decisions",
  "features/lottery",
  "features/routing",
  "features/requests",
  "features/patience",
  "features/moves",
  "features/assembly",
  "features/preemption",
  "features/downtimes",
  "features/shifts",
  "features/staffing",
  "features/gauges",
  "features/networks",
  "features/vehicles",
  "features/tracks",
  "features/costs",
  "run",
  "study",
];

function layerOf(file: string) {
  return runtimeFolders.indexOf(posix.dirname(file).replace("model/runtime/", ""));
}

test("the folders of the model runtime import one way, types included", () => {
  const own = imports.filter(({ file, target }) => /^model\/runtime\/.*\//.test(file) && !target.startsWith("math/"));
  expect(own.filter(({ file }) => layerOf(file) < 0)).toEqual([]);
  expect(own.filter(({ file, target }) => layerOf(target) < 0 || layerOf(target) > layerOf(file))).toEqual([]);
});

test("only generated code reaches a feature, so that a model carries none that it does not use", () => {
  const core = imports.filter(({ file }) => /^model\/runtime\/(kernel|plant|results|run|study)\//.test(file));
  expect(core.filter(({ target }) => target.includes("/features/"))).toEqual([]);
});
