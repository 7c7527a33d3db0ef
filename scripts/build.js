// Builds dist/, run from the project's root. docs/internals/architecture.md says what it holds.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { buildBrowser } from "./build-browser.js";
import { buildCommonJs } from "./build-commonjs.js";
import { buildEditors } from "./build-editors.js";
import { buildLibrary } from "./build-library.js";
import { buildPlayground } from "./build-playground.js";
import { tsc } from "./declaration-text.js";

/** Type errors are the business of `npm run typecheck`; here only the declarations are wanted. */
async function buildDeclarations() {
  await tsc("--declaration", "--emitDeclarationOnly", "--noCheck", "--stripInternal");
  for (const name of ["client.d.ts", "webpack.d.cts"]) copyFileSync(`src/plugins/${name}`, `dist/plugins/${name}`);

  // Only those stay to which an export of the package leads.
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.values(exports).flatMap(({ types }) => types?.default ?? types ?? []);
  const flags = ["--ignoreConfig", "--listFilesOnly", "--noLib", "--module", "nodenext"];
  const { stdout } = await tsc(...flags, ...entries);
  const reached = new Set(stdout.split(/\r?\n/).map((path) => resolve(path)));
  for (const file of readdirSync("dist", { recursive: true }).map((file) => resolve("dist", file))) {
    if (file.endsWith(".d.ts") && !reached.has(file)) rmSync(file);
  }
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
await Promise.all([
  buildDeclarations(),
  buildLibrary(),
  buildCommonJs(),
  buildBrowser(),
  buildEditors(),
  buildPlayground(),
]);
