// The names that a user's program or script can depend on.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseSync } from "rolldown/utils";

/** Names as fields, so that an added one is no difference. */
const setOf = (names) => Object.fromEntries(names.map((name) => [name, true]));
const captures = (text, pattern) => Array.from(text.matchAll(pattern), ([, captured]) => captured);

/** The file that an entry of `exports` gives under a condition. */
function targetOf(conditions, condition) {
  if (typeof conditions !== "object") return conditions;
  return targetOf(conditions[condition] ?? conditions.default, condition);
}

async function exportsOf({ folder }) {
  const { exports, bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const entries = {};
  for (const [entry, conditions] of Object.entries(exports)) {
    const [types, path] = [targetOf(conditions, "types"), targetOf(conditions, "import")];
    entries[entry] = { declared: types?.endsWith(".ts") && declaredNames(readFileSync(join(folder, types), "utf8")) };
    // Loading `register` would install its hooks.
    if (entry === "./register" || !path?.endsWith(".js")) continue;
    const values = Object.entries(await import(pathToFileURL(join(folder, path))));
    entries[entry].values = Object.fromEntries(values.map(([name, value]) => [name, typeof value]));
  }
  return { entries, commands: setOf(Object.keys(bin)) };
}

function declaredNames(declarations) {
  const exports = parseSync("index.d.ts", declarations).module.staticExports.flatMap(({ entries }) => entries);
  return setOf(exports.flatMap(({ exportName }) => exportName.name ?? []));
}

function flagsOf({ command }) {
  const help = (...words) => execFileSync(process.execPath, [command, ...words, "--help"], { encoding: "utf8" });
  const flagsIn = (text) => setOf(captures(text, /^ {2}(?:-\w, )?(--[\w-]+(?: [<[])?)/gm));
  const overview = help();
  const commands = captures(overview.split("Commands:")[1], /^ {2}(?!help)(\w+)/gm);
  return { ...flagsIn(overview), ...Object.fromEntries(commands.map((name) => [name, flagsIn(help(name))])) };
}

export const exportCases = () => [{ name: "exports", observe: exportsOf }];

export const flagCases = () => [{ name: "flags", observe: flagsOf }];
