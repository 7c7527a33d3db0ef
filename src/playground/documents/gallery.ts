import { isListing } from "../../model/listing/detect.js";
import type { Settings, Sheet } from "./sheet.js";

const newMacros = `# The state starts at 0, and each iteration runs the clauses in order.
macro Geometric
    += $1 ^ @0
end_macro

sum = mexec(Geometric, 20, 0.5)
`;

const newModel = `run 8 hr
entity Customer
location Line capacity inf
resource Clerk units 2

arrival Customer at Line every E(2)

process Customer at Line
    USE Clerk FOR T(2, 3, 5)
routing 1
    Customer to EXIT
end_process
`;

function sheetOf({ name, text }: { name: string; text: string }): Sheet {
  // A listing cannot state the length of its run.
  const settings: Settings = isListing(text) ? { run: "8 hr" } : {};
  return { language: name.endsWith(".hmd") ? "macro" : "model", name, text, settings };
}

export const examples: readonly Sheet[] = EXAMPLES.map(sheetOf);

export const templates: readonly Sheet[] = [
  sheetOf({ name: "untitled.hmd", text: newMacros }),
  sheetOf({ name: "untitled.sim", text: newModel }),
];

/** What a first visit shows. */
export const welcome = "roots.hmd";
