// Node takes longer to find and link a module than to run it. So a file of the macro compiler that can be reached only
// through one other is built into that one. What an app's bundler can drop stays the same.
import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

const valueImport = /^(?:import|export) (?!type )[^;]*? from "(\.[^"?]*)";/gm;
const isInCompiler = (file) => file.startsWith(resolve("src/macro") + sep);
const sourceOf = (importer, path) => join(dirname(importer), path.replace(/\.js$/, ".ts"));

/** The `entryPoints` among `files`, and an esbuild `plugin` that leaves the imports between those as they are. */
export function inlinePrivateFiles(files) {
  const importers = new Map(files.map((file) => [resolve(file), []]));
  for (const file of importers.keys()) {
    for (const [, path] of readFileSync(file, "utf8").matchAll(valueImport)) {
      importers.get(sourceOf(file, path))?.push(file);
    }
  }

  const hosts = new Map();
  function hostOf(file) {
    if (!isInCompiler(file)) return file;
    if (!hosts.has(file)) {
      const [host, ...others] = new Set(importers.get(file).map(hostOf));
      hosts.set(file, host && others.length === 0 && isInCompiler(host) ? host : file);
    }
    return hosts.get(file);
  }

  function onResolve({ path, kind, importer }) {
    if (kind === "entry-point") return null;
    if (!path.startsWith(".") || !isInCompiler(importer)) return { path, external: true };
    const file = sourceOf(importer, path);
    if (hostOf(file) !== file) return null;
    const fromHost = relative(dirname(hostOf(importer)), join(dirname(importer), path)).replaceAll(sep, "/");
    return { path: fromHost.replace(/^(?!\.)/, "./"), external: true };
  }

  return {
    entryPoints: [...importers.keys()].filter((file) => hostOf(file) === file),
    plugin: { name: "inline-private-files", setup: (bundler) => bundler.onResolve({ filter: /./ }, onResolve) },
  };
}
