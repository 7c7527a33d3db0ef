import { analyse } from "../model/analyse.js";
import type { Sketch } from "../model/drawing.js";
import type { Model } from "../model/ir.js";
import type { SourceFile } from "../source/source-file.js";

/** Of a model without errors, as it was run: a coordinate may be a parameter. */
export function sketchWith(file: SourceFile, parameters: Readonly<Record<string, string>>): Sketch {
  return ((analyse(file, new Map(Object.entries(parameters))).model ?? analyse(file).model) as Model).sketch;
}
