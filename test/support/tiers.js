// Which test files a run of Vitest takes. docs/internals/testing.md describes the tiers.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { parseAst } from "vite";

const root = resolve(import.meta.dirname, "../..");

const all = readdirSync(join(root, "test"), { withFileTypes: true }).flatMap(filesIn);

function filesIn(entry) {
  const path = join(entry.parentPath, entry.name);
  if (entry.isFile()) return path.endsWith(".test.ts") ? [relative(root, path).replaceAll("\\", "/")] : [];
  return entry.isDirectory() && entry.name !== "node_modules"
    ? readdirSync(path, { withFileTypes: true }).flatMap(filesIn)
    : [];
}

/** The slow tests, which drive other people's tools. */
const drivesTools = (file) =>
  /^test\/(toolchains\/|playground\/|publish\/page\.|queue\/(faults|access)\.|plugins\/(bundlers|models)\.|package\/tarball\.)/.test(
    file,
  );

/** Whether a file of test/, or one that it imports, needs the build or starts a process. */
function needsBuildOrProcess(path, seen = new Set()) {
  if (seen.has(path)) return false;
  seen.add(path);
  const text = readFileSync(path, "utf8");
  if (/["'`/]dist["/]/.test(text)) return true;
  const imports = parseAst(text, { lang: "ts" }).body.filter(({ source }) => source);
  return imports.some(({ source, specifiers = [] }) => {
    if (/^(node:child_process|playwright-core)$/.test(source.value)) return true;
    const file = resolve(dirname(path), source.value.replace(/\.js$/, ".ts"));
    if (file === join(root, "test/support/cli.ts")) return specifiers.some(({ local }) => /^cli/.test(local.name));
    return (
      source.value.startsWith(".") &&
      file.startsWith(join(root, "test")) &&
      existsSync(file) &&
      needsBuildOrProcess(file, seen)
    );
  });
}

/** Searches through random cases take most of the time of the rest. */
const searches = (path) => readFileSync(path, "utf8").includes('from "fast-check"');

/** These try inputs as large as the limits allow, or the library's functions on millions of arguments. */
const isBulky = (file) => /\/(limits|library)\.test\.ts$/.test(file);

const isQuick = (file) => !isBulky(file) && !needsBuildOrProcess(join(root, file)) && !searches(join(root, file));

/** The tests of the pages that users get. */
const opensPage = (file) =>
  /^test\/(playground\/|animation\/|publish\/|model\/report)/.test(file) &&
  readFileSync(join(root, file), "utf8").includes("browserTest");

const ordinary = () => all.filter((file) => !drivesTools(file));

/** By Vitest's mode. */
export const tiers = {
  test: ordinary,
  toolchains: () => all.filter(drivesTools),
  quick: () => ordinary().filter(isQuick),
  firefox: () => all.filter(opensPage),
  unlinked: () => ordinary().filter((file) => file.startsWith("test/model/")),
};
