// `node --import mexec/register` and `bun --preload mexec/register` let a program import or require macro files and models.
import Module from "node:module";
import { languages } from "../languages.js";
import { parseId } from "./load.js";
import { load, loadToRun } from "./node-hooks.js";

interface CommonJsModule extends NodeJS.Module {
  _compile(code: string, filename: string): void;
}

interface BunBuilder {
  onLoad(files: { filter: RegExp }, load: (file: { path: string }) => { contents: string; loader: "js" }): void;
}

declare const Bun: { plugin(plugin: { name: string; setup(builder: BunBuilder): void }): void } | undefined;

if (typeof Bun === "undefined") registerInNode();
else Bun.plugin({ name: "mexec", setup: registerInBun });

function registerInNode(): void {
  // It came with Node 22.15, and `register` has since been deprecated.
  const { registerHooks } = Module as { registerHooks?: (hooks: { load: typeof load }) => void };
  if (registerHooks) registerHooks({ load });
  else Module.register("./node-hooks.js", import.meta.url);

  // `require` gets CommonJS, and tells extensions apart by case.
  for (const extension of languages.flatMap(({ extension }) => [extension, extension.toUpperCase()])) {
    Module.createRequire(import.meta.url).extensions[extension] = (module, path) =>
      (module as CommonJsModule)._compile(loadToRun({ path, wants: "module" }, "cjs"), path);
  }
}

/** Bun has Node's `register`, but it does nothing. */
function registerInBun(builder: BunBuilder): void {
  for (const { extension } of languages) {
    builder.onLoad({ filter: new RegExp(`\\${extension}(?:\\?[^/\\\\]*)?$`, "i") }, ({ path }) => ({
      contents: loadToRun(parseId(path) ?? { path, wants: "module" }, "esm"),
      loader: "js",
    }));
  }
}
