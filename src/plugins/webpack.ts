import { createWebpackPlugin } from "unplugin";
import type { Compiler, RuleSetRule, WebpackPluginInstance } from "webpack";
import { sourcePattern } from "../languages.js";
import { formatDiagnostic } from "../source/diagnostic.js";
import { type Context, createCore, type Host } from "./core.js";
import { type Request, wantedBy } from "./load.js";
import { checkOptions, type PluginOptions } from "./options.js";

export type { PluginOptions };

/** Lets a webpack build import macro files and models. */
export default function mexec(options: PluginOptions = {}): WebpackPluginInstance {
  // webpack takes a bare function for a plugin, and calls it with the compiler.
  if ("webpack" in Object(options)) throw new TypeError("The plugin has to be called: write `plugins: [mexec()]`.");
  checkOptions(options);
  return {
    apply(compiler: Compiler) {
      const core = createCore(options, { root: () => compiler.context, declines: isAsset, report });
      createWebpackPlugin(() => core)(undefined).apply(compiler);
      leaveAssetsAlone(compiler.options.module.rules);
    },
  };
}

// Most webpack configurations are CommonJS: there `require("mexec/webpack")` is the function, and so is its `default`.
const required = Object.assign(mexec.bind(undefined), { default: mexec });

/** @internal */
export { required as "module.exports" };

/** Unplugin has just put its rule first. That would turn even `new URL("./a.hmd", import.meta.url)` into JavaScript. */
function leaveAssetsAlone(rules: Compiler["options"]["module"]["rules"]): void {
  const compileRule: RuleSetRule = { ...(rules[0] as RuleSetRule), dependency: { not: "url" } };
  const urlRule: RuleSetRule = {
    test: sourcePattern,
    resourceQuery: (query) => wantedBy(query) === "url",
    type: "asset/resource",
  };
  rules.splice(0, 1, compileRule, urlRule);
}

/** Whether one of the app's own rules has made the file an asset. */
function isAsset(_request: Request, context: Context): boolean {
  const native = context.getNativeBuildContext?.();
  return native?.framework === "webpack" && native.loaderContext?._module?.type.startsWith("asset") === true;
}

const report: Host["report"] = (context, diagnostics) => {
  for (const diagnostic of diagnostics) {
    if (diagnostic.severity === "warning") context.warn({ message: formatDiagnostic(diagnostic) });
  }
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  // Thrown, so that webpack does not go on to complain of each name that the module fails to export.
  // Given a stack, it would print the message twice.
  if (errors.length > 0) throw Object.assign(new Error(errors.map(formatDiagnostic).join("\n\n")), { stack: "" });
};
