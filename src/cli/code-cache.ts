import { statSync } from "node:fs";

/**
 * The file name of the code cache that this very build of Node may use. V8's own check is too weak: releases of Node
 * that share a version of V8 accept each other's caches, and then crash. The executable's size tells apart
 * the builds that different distributors make of one release.
 */
export function codeCacheName(): string {
  const { version, versions, platform, arch, execPath } = process;
  const size = statSync(execPath, { throwIfNoEntry: false })?.size;
  return `bundle-${[version, versions.v8, platform, arch, size].join("-")}.cache`;
}
