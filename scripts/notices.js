// The notices that the libraries in a bundle ask us to pass on.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";

/** The folders of the packages that hold the files at `paths`. One package may lie inside another. */
export function packagesIn(paths) {
  return paths.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
}

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** A package may come as a bundle itself, where our bundler cannot see what it holds. So its dependencies count too. */
function withDependencies(packages) {
  const folders = new Set(packages.map((folder) => resolve(folder)));
  for (const folder of folders) {
    for (const name of Object.keys(manifestOf(folder).dependencies ?? {})) {
      const homes = createRequire(join(folder, "package.json")).resolve.paths(`${name}/`);
      const found = homes.map((home) => join(home, name)).find((path) => existsSync(join(path, "package.json")));
      if (found && !name.startsWith("@types/")) folders.add(found);
    }
  }
  return [...folders];
}

function noticeOf(folder) {
  const files = readdirSync(folder).filter((file) => /^(licen[sc]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${folder} is bundled, but has no licence file to pass on.`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return `${[manifestOf(folder).name, ...texts].join("\n\n")}\n`;
}

/** Our own notice, and those of the `packages`, which are folders. */
export function noticesOf(packages) {
  const notices = new Set(withDependencies(packages).map(noticeOf).sort());
  return [noticeOf(resolve(import.meta.dirname, "..")), ...notices].join("\n\n");
}
