import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { root } from "./cli.js";

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

/** The bytes of `npm pack`. It packs a copy without scripts, since `prepare` would rebuild dist under other tests. */
export function pack(): Buffer {
  const copy = mkdtempSync(join(tmpdir(), "mexec-pack-"));
  try {
    cpSync(root, copy, { recursive: true, filter: (path) => !["node_modules", ".git"].includes(basename(path)) });
    writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
    const name = execFileSync("npm", ["pack", "--silent", "--offline"], { cwd: copy, encoding: "utf8" }).trim();
    return readFileSync(join(copy, name));
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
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
