import { FullSummarizer } from "./full-summary.js";
import type { Keeping } from "./study.js";
import { Writings } from "./writings.js";

/** For a study of any model. */
export const keepEverything: Keeping = { summarizer: FullSummarizer, writings: Writings };
