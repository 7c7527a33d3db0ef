import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Plugin } from "rollup";
import { loadInRollup, parseId } from "./load.js";
import { checkOptions, type PluginOptions } from "./options.js";

export type { PluginOptions };

/** Lets a Rollup build import macro files and models. */
export default function mexec(options: PluginOptions = {}): Plugin[] {
  checkOptions(options);
  const modules: Plugin = {
    name: "mexec",
    load(id) {
      const request = parseId(id);
      return request && request.wants !== "url" ? loadInRollup(this, request, process.cwd(), options) : null;
    },
  };
  return [modules, queries];
}

/** Rollup by itself knows neither queries nor assets. */
const queries: Plugin = {
  name: "mexec:queries",

  async resolveId(id, importer) {
    const request = parseId(id);
    if (!request || request.path === id) return null;
    const resolved = await this.resolve(request.path, importer);
    return resolved && { ...resolved, id: resolved.id + id.slice(request.path.length) };
  },

  load(id) {
    const request = parseId(id);
    if (request?.wants !== "url") return null;
    this.addWatchFile(request.path);
    const asset = this.emitFile({ type: "asset", name: basename(request.path), source: readFileSync(request.path) });
    return `export default import.meta.ROLLUP_FILE_URL_${asset};`;
  },
};
