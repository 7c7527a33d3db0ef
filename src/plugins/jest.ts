// A transform for Jest, which loads modules by itself and so never reaches Node's hooks.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { SourceMap } from "../js/emitted.js";
import { loadOrThrow, runtimePath } from "./load.js";
import { checkOptions, type PluginOptions } from "./options.js";
import { mapEveryLine } from "./source-maps.js";

export type { PluginOptions };

/** What the transform needs of Jest's `TransformOptions`. */
interface Settings {
  readonly config: { readonly rootDir: string };
  readonly configString: string;
  readonly instrument: boolean;
  readonly supportsStaticESM?: boolean;
}

interface Transformer {
  getCacheKey(text: string, path: string, settings: Settings): string;
  process(text: string, path: string, settings: Settings): { code: string; map?: SourceMap };
}

const commonJsRuntime = fileURLToPath(new URL("../commonjs/model-runtime.cjs", import.meta.url));

/** Jest takes every file for UTF-8, so its `text` is of no use. */
function createTransformer(options: PluginOptions = {}): Transformer {
  checkOptions(options);
  const manifest = readFileSync(new URL("../../package.json", import.meta.url));
  return {
    getCacheKey(_text, path, { configString, instrument, supportsStaticESM }) {
      const settings = JSON.stringify([path, runtimePath, options, configString, instrument, supportsStaticESM]);
      return createHash("sha256").update(manifest).update(settings).update(readFileSync(path)).digest("hex");
    },
    process(_text, path, { config, supportsStaticESM }) {
      const target = supportsStaticESM
        ? ({ format: "esm", runtimeModule: runtimePath } as const)
        : ({ format: "cjs", runtimeModule: commonJsRuntime } as const);
      return mapEveryLine(loadOrThrow({ path, wants: "module" }, config.rootDir, { ...options, ...target }));
    },
  };
}

export default { createTransformer };
