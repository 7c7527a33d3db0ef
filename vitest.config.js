import { defineConfig } from "vitest/config";
import { bundleAsText, sourceQuery } from "./scripts/source-text.js";

const sourceText = {
  name: "source-text",
  enforce: "pre",
  async load(id) {
    if (!id.endsWith(sourceQuery)) return null;
    return `export default ${JSON.stringify(await bundleAsText(id.slice(0, -sourceQuery.length)))};`;
  },
};

export default defineConfig({
  plugins: [sourceText],
  // The generous limit only guards against hangs: no test measures time.
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 300_000 },
});
