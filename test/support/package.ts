import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { inject } from "vitest";
import { root } from "./cli.js";

export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** The bytes of `npm pack`. The first test that asks makes them, and the rest of the run shares them. */
export function pack(): Buffer {
  const shared = join(inject("runFolder"), "mexec.tgz");
  if (existsSync(shared)) return readFileSync(shared);
  // A copy without scripts, since `prepare` would rebuild dist under other tests.
  const copy = mkdtempSync(join(inject("runFolder"), "pack-"));
  const filter = (path) => !["node_modules", ".git"].includes(basename(path)) && path !== join(root, "test");
  cpSync(root, copy, { recursive: true, filter });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const name = execFileSync("npm", ["pack", "--silent", "--offline"], { cwd: copy, encoding: "utf8" }).trim();
  renameSync(join(copy, name), shared);
  return readFileSync(shared);
}

/** Installs without a network: unpacks the tarball, and links only the dependencies that it declares, and `extras`. */
export function install(tarball: Buffer, folder: string, extras: string[] = []) {
  const home = join(folder, "node_modules/mexec");
  mkdirSync(home, { recursive: true });
  execFileSync("tar", ["-xzf", "-", "--strip-components=1"], { cwd: home, input: tarball });
  for (const name of [...Object.keys(manifest.dependencies), ...extras]) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(root, "node_modules", name), link);
  }
  return folder;
}
