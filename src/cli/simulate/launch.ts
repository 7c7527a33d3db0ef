// What a worker thread starts with. See scripts/build-cli.js.
import { startBundle } from "../code-cache.js";

startBundle("simulate-bundle.cjs", "replications");
