#!/usr/bin/env node
// The executable. For a small file, most of a run is the engine compiling mexec itself, so the build stores what it
// compiled. Any other build of Node finds no cache, and compiles as usual. See scripts/build-cli.js.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { codeCacheName } from "./code-cache.js";

const filename = join(import.meta.dirname, "bundle.cjs");
const cachePath = join(import.meta.dirname, codeCacheName());
const cachedData = existsSync(cachePath) ? readFileSync(cachePath) : undefined;

new Script(readFileSync(filename, "utf8"), { filename, cachedData }).runInThisContext()(require, import.meta.dirname);
