import { WritingsAndExports } from "./exports.js";
import { FullSummarizer } from "./full-summary.js";
import type { Keeping } from "./study.js";

/** For a study of any model. */
export const keepEverything: Keeping = { summarizer: FullSummarizer, writings: WritingsAndExports };
