import { compile, transpile } from "../../../src/index.js";
import { macro } from "./backends.js";

function functionText(code: string, name: string) {
  return new RegExp(`^function ${name}\\(.*?^}`, "ms").exec(code)?.[0].replace(/\s+/g, " ");
}

/** The generated routine for a count, on one line and without its checks. */
export function routine(clauses: string, options = {}) {
  const code = compile(macro(clauses) + macro("1", "Other"), options).code;
  return functionText(code, "macro1Count").replace(/^.*countOf\(site, stop\); (.*) }$/, "$1");
}

/** The batch kernel that interleaves runs, if there is one. */
export function lanes(clauses: string, kind = "Count") {
  return functionText(transpile(macro(clauses) + macro("1", "Other"), { batch: true }).code, `macro1${kind}Lanes`);
}

export const occurrences = (text: string, part: string) => text.split(part).length - 1;
