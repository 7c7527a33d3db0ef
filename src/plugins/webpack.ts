import { fileURLToPath } from "node:url";
import type { RuleSetRule, WebpackPluginInstance } from "webpack";
import { sourcePattern } from "../source/extensions.js";
import { wantedBy } from "./load.js";
import { checkOptions, type PluginOptions } from "./options.js";

export type { PluginOptions };

const loaderPath = fileURLToPath(new URL("./loader.js", import.meta.url));

/** Lets a webpack build import macro files and models. */
export default function mexec(options: PluginOptions = {}): WebpackPluginInstance {
  // webpack takes a bare function for a plugin, and calls it with the compiler.
  if ("webpack" in Object(options)) throw new TypeError("The plugin has to be called: write `plugins: [mexec()]`.");
  checkOptions(options);
  const compileRule: RuleSetRule = {
    test: sourcePattern,
    // `new URL("./a.hmd", import.meta.url)` asks for the file itself.
    dependency: { not: ["url"] },
    type: "javascript/auto",
    enforce: "pre",
    // webpack caches a module under a name that has the `ident` of its loader's options, and not their values.
    use: [{ loader: loaderPath, options, ident: `mexec${JSON.stringify(options)}` }],
  };
  const urlRule: RuleSetRule = {
    test: sourcePattern,
    resourceQuery: (query) => wantedBy(query) === "url",
    type: "asset/resource",
  };
  return {
    apply(compiler) {
      // The app's own rules come later, and so take precedence.
      compiler.options.module.rules.unshift(compileRule, urlRule);
    },
  };
}

// Most webpack configurations are CommonJS: there `require("mexec/webpack")` is the function, and so is its `default`.
const required = Object.assign(mexec.bind(undefined), { default: mexec });

/** @internal */
export { required as "module.exports" };
