// The releases of Node that the package is tried on, as conda-forge builds them.
import { join } from "node:path";

/** `engines` starts at 20.19.0, and 20.19.3 is the nearest to that which could be had. */
export const nodeReleases = ["20.19.3", "22.12.0", "22.22.3", "24.16.0", "26.10.0"];

/** Inside node_modules, so that `npm ci` clears away a release that is no longer listed. */
export function nodeFolder(release) {
  return join(import.meta.dirname, "node_modules/.nodes", release);
}

/** The executables of Node, Bun and pnpm are pinned for one platform. */
export const hasBinaries = process.platform === "linux" && process.arch === "x64";
