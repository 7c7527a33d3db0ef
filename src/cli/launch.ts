#!/usr/bin/env node
// The executable. For a small file, most of a run is the engine compiling mexec itself, so the build stores what it
// compiled. Any other build of Node finds no cache, and compiles as usual. See scripts/build-cli.js.
import { occasionOf, startBundle } from "./code-cache.js";

startBundle("bundle.cjs", occasionOf(process.argv[2]));
