// These types are public, so they stand apart from ESTree's, which users do not install.
import type { Diagnostic } from "../source/diagnostic.js";

export type ModuleFormat = "esm" | "cjs";

/** A source map, version 3. */
export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** A precompiled module: its JavaScript, its source map and its TypeScript declarations. */
export interface EmittedModule {
  code: string;
  map: SourceMap;
  types: string;
  warnings: readonly Diagnostic[];
}
