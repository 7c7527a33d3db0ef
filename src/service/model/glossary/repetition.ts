import { keywords } from "./keyword.js";

/** These are expanded before the text is parsed, so they may stand among declarations and among rows. */
export const repetition = keywords(
  [
    "for counter = first to last",
    "Repeats its lines for each value of the counter. `{counter}` joins a name: `Mill{k}`.",
  ],
  ["to last", "The last value of the counter."],
  ["end_for", "Ends the `for`."],
);
