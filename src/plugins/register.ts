// `node --import mexec/register` lets a program import or require macro files and models.
import { createRequire, register } from "node:module";
import { languages } from "../languages.js";
import { loadForNode } from "./node-hooks.js";

interface CommonJsModule extends NodeJS.Module {
  _compile(code: string, filename: string): void;
}

register("./node-hooks.js", import.meta.url);

// Those hooks never see a `require`, which tells extensions apart by case.
for (const extension of languages.flatMap(({ extension }) => [extension, extension.toUpperCase()])) {
  createRequire(import.meta.url).extensions[extension] = (module, path) =>
    (module as CommonJsModule)._compile(loadForNode({ path, wants: "module" }, "cjs"), path);
}
