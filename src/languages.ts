// The languages that `mexec build`, the bundler plugins and `mexec/register` know, by file extension.
import type { EmittedModule } from "./js/emitted.js";
import { type TranspileOptions, transpile } from "./macro/transpile.js";
import { holdsModel } from "./model/listing/detect.js";
import { emitModel } from "./model/transpile.js";
import { extensions } from "./source/extensions.js";

export interface LanguageOptions extends TranspileOptions {
  /** The module from which a model imports the runtime, in place of holding a copy. */
  readonly runtimeModule?: string | undefined;
}

export interface Language {
  /** In lower case, with its dot. Files match it in any case. */
  readonly extension: string;
  /** Ignores the options that mean nothing in its language. */
  readonly transpile: (source: string, options: LanguageOptions) => EmittedModule;
}

const macros: Language = {
  extension: extensions.macros,
  transpile: (source, { runtimeModule: _onlyForModels, ...options }) => transpile(source, options),
};
const models: Language = {
  extension: extensions.models,
  transpile: (source, options) => emitModel(source, options, options.runtimeModule),
};

export const languages: readonly Language[] = [macros, models];

/** A listing is known by its text. Any other file with an unknown extension holds macros, as it does for `mexec run`. */
export function languageOf(path: string, text: string): Language {
  return holdsModel(path, text) ? models : macros;
}
