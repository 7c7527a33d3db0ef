import { unpackFiles } from "./data.js";
import { newSheet, type Sheet } from "./sheet.js";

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

function sheetOf({ name, text, files = {} }: { name: string; text: string; files?: Record<string, string> }): Sheet {
  return newSheet({ language: name.endsWith(".hmd") ? "macro" : "model", name, text }, unpackFiles(files, "example"));
}

export const examples: readonly Sheet[] = EXAMPLES.map(sheetOf);

export const templates: readonly Sheet[] = [
  sheetOf({ name: "untitled.hmd", text: newMacros }),
  sheetOf({ name: "untitled.sim", text: newModel }),
];

/** What a first visit shows. */
export const welcome = "roots.hmd";
