// The names that a user's program or script can depend on.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

/** Names as fields, so that an added one is no difference. */
const setOf = (names) => Object.fromEntries(names.map((name) => [name, true]));
const captures = (text, pattern) => Array.from(text.matchAll(pattern), ([, captured]) => captured);

async function exportsOf({ folder }) {
  const manifest = join(folder, "package.json");
  const { exports, bin } = JSON.parse(readFileSync(manifest, "utf8"));
  const entries = {};
  for (const [entry, conditions] of Object.entries(exports)) {
    const types = conditions.types ?? conditions.import?.types;
    entries[entry] = { declared: types && declaredNames(readFileSync(join(folder, types), "utf8")) };
    // Loading `register` would install its hooks.
    if (entry === "./register" || !(conditions.default ?? conditions.import)) continue;
    const target = conditions.import?.default ?? conditions.import;
    const path = target ? join(folder, target) : createRequire(manifest).resolve(`mexec${entry.slice(1)}`);
    const values = Object.entries(await import(pathToFileURL(path)));
    entries[entry].values = Object.fromEntries(values.map(([name, value]) => [name, typeof value]));
  }
  return { entries, commands: setOf(Object.keys(bin)) };
}

function declaredNames(declarations) {
  const listed = captures(declarations, /^export (?:type )?\{([^}]*)\}/gm).flatMap((list) =>
    captures(list, /(\w+)\s*(?:,|$)/g),
  );
  return setOf([...listed, ...captures(declarations, /^export (?!default)(?:declare )?\w+ (\w+)[\s:<(]/gm)]);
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
