import { defineConfig } from "vitest/config";
import { textFor, textQuery } from "./scripts/source-text.js";

const sourceText = {
  name: "source-text",
  enforce: "pre",
  async load(id) {
    if (!textQuery.test(id)) return null;
    return `export default ${JSON.stringify(await textFor(id))};`;
  },
};

export default defineConfig({
  plugins: [sourceText],
  // The generous limit only guards against hangs: no test measures time.
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 300_000 },
});
