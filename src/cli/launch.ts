#!/usr/bin/env node
// The executable. For a small file, most of a run is the engine compiling mexec itself, so the build stores what it
// compiled. Any other build of Node finds no cache, and compiles as usual. See scripts/build-cli.js.
import { occasionOf, startBundle } from "./code-cache.js";

const occasion = occasionOf(process.argv[2]);
// A thread takes about as long to start as the command takes to load and to check a model, so the two go side by side.
const threads =
  occasion === "models" ? (require("./simulate/thread.js") as typeof import("./simulate/thread.js")) : undefined;
startBundle("bundle.cjs", occasion, threads?.startThread());
