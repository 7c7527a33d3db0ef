// Runs the command line's bundle on this script's arguments, and stores the code that the engine compiled meanwhile.
const { readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const folder = join(__dirname, "../dist/cli");
const script = new Script(readFileSync(join(folder, "bundle.cjs"), "utf8"), { filename: "mexec/dist/cli/bundle.cjs" });
process.on("exit", () => writeFileSync(join(folder, "bundle.cache"), script.createCachedData()));
script.runInThisContext()(require, folder);
