import { dirname } from "node:path";
import { defineConfig } from "vitest/config";
import { linkedRuntime, runtimeIndex, runtimeModuleAt, runtimeText } from "./scripts/link-runtime.js";
import { literalFor, moduleFor, textQuery } from "./scripts/source-text.js";
import { tiers } from "./test/support/tiers.js";

const sourceText = {
  name: "source-text",
  enforce: "pre",
  async load(id) {
    return textQuery.test(id) ? moduleFor(id, await literalFor(id)) : null;
  },
};

/** Tests run the model runtime in the form in which it is shipped. The mode "unlinked" runs its source as written. */
const shippedRuntime = {
  name: "shipped-runtime",
  enforce: "pre",
  resolveId: (path, importer) => (importer && runtimeModuleAt(dirname(importer), path)) ?? null,
  load: (id) => (id === linkedRuntime || id === runtimeIndex ? runtimeText(id) : null),
};

export default defineConfig(({ mode }) => ({
  plugins: mode === "unlinked" ? [sourceText] : [sourceText, shippedRuntime],
  test: {
    include: tiers[mode](),
    globalSetup: "test/support/run-folder.ts",
    // Vitest would leave a core idle, and load and warm up the compilers anew for each file.
    maxWorkers: "100%",
    isolate: false,
    restoreMocks: true,
    // What is built runs as it will for users, and is not transformed again.
    server: { deps: { external: [/\/dist\//] } },
    // The generous limit only guards against hangs: no test measures time.
    testTimeout: 120_000,
    expect: { poll: { timeout: 100_000 } },
    hookTimeout: 300_000,
    // In a Firefox that is being driven, a study on threads sometimes never starts. See docs/internals/testing.md.
    retry: mode === "firefox" ? 3 : 0,
  },
}));
