// Runs the command line's bundle on this script's arguments, and stores the code that the engine compiled meanwhile.
// build-cli.js bundles this script, and runs it from the project's root.
const { readFileSync, writeFileSync } = require("node:fs");
const { join, resolve } = require("node:path");
const { Script } = require("node:vm");
const { codeCacheName } = require("../src/cli/code-cache.ts");

const folder = resolve("dist/cli");
const script = new Script(readFileSync(join(folder, "bundle.cjs"), "utf8"), { filename: "mexec/dist/cli/bundle.cjs" });
process.on("exit", () => writeFileSync(join(folder, codeCacheName()), script.createCachedData()));
script.runInThisContext()(require, folder);
