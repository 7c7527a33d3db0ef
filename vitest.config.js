import { dirname } from "node:path";
import { defineConfig } from "vitest/config";
import { linkedRuntime, runtimeIndex, runtimeModuleAt, runtimeText } from "./scripts/link-runtime.js";
import { textFor, textQuery } from "./scripts/source-text.js";

const sourceText = {
  name: "source-text",
  enforce: "pre",
  async load(id) {
    if (!textQuery.test(id)) return null;
    return `export default ${JSON.stringify(await textFor(id))};`;
  },
};

/** Tests run the model runtime in the form in which it is shipped. */
const shippedRuntime = {
  name: "shipped-runtime",
  enforce: "pre",
  resolveId: (path, importer) => (importer && runtimeModuleAt(dirname(importer), path)) ?? null,
  load: (id) => (id === linkedRuntime || id === runtimeIndex ? runtimeText(id) : null),
};

/** The slow tests, which drive other people's tools. */
const toolchains = [
  "test/{toolchains,playground}/*.test.ts",
  "test/plugins/{bundlers,models}.test.ts",
  "test/package/tarball.test.ts",
];

export default defineConfig(({ mode }) => ({
  plugins: [sourceText, shippedRuntime],
  test: {
    ...(mode === "toolchains"
      ? { include: toolchains }
      : { include: ["test/**/*.test.ts"], exclude: [...toolchains, "**/node_modules/**"] }),
    globalSetup: "test/support/run-folder.ts",
    // Vitest would leave a core idle, and load and warm up the compilers anew for each file.
    maxWorkers: "100%",
    isolate: false,
    restoreMocks: true,
    // What is built runs as it will for users, and is not transformed again.
    server: { deps: { external: [/\/dist\//] } },
    // The generous limit only guards against hangs: no test measures time.
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
}));
