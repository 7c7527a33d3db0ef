// Builds dist/lsp, the language server with its libraries, and dist/grammars.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { noticesOf } from "./notices.js";
import { bundledPackages, importSource } from "./source-text.js";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

export const nodeBundle = {
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20",
  define: { PACKAGE_VERSION: JSON.stringify(version), "import.meta.filename": "__filename" },
  minify: true,
  lineLimit: 200,
  metafile: true,
  logLevel: "warning",
};

export async function buildEditors() {
  const server = await build({ ...nodeBundle, entryPoints: ["src/lsp/main.ts"], outfile: "dist/lsp/server.cjs" });
  writeFileSync("dist/lsp/LICENSES.txt", noticesOf(await bundledPackages(server.metafile)));
  mkdirSync("dist/grammars", { recursive: true });
  for (const [name, text] of Object.entries(await grammarFiles())) writeFileSync(`dist/grammars/${name}`, text);
}

/** The grammars take their words from the language service, so they are made by running their modules. */
export async function grammarFiles() {
  const grammars = await importSource(
    'export * from "./editors/grammars/hmd.js"; export * from "./editors/grammars/sim.js";',
  );
  return Object.fromEntries(
    Object.entries(grammars).map(([name, grammar]) => [
      `${name}.tmLanguage.json`,
      `${JSON.stringify(grammar, null, 2)}\n`,
    ]),
  );
}
