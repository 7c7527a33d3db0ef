// The grammars as they are shipped, in the engine that VS Code uses.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { beforeAll, expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { openDocument } from "../../src/service/open.js";
import { corpus } from "./support/corpus.js";

const require = createRequire(import.meta.url);
const grammars = {};

beforeAll(async () => {
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => require(`mexec/grammars/${scope.replace("source.", "")}.tmLanguage.json`),
  });
  grammars.macro = await registry.loadGrammar("source.hmd");
  grammars.model = await registry.loadGrammar("source.sim");
});

/** The innermost scope of each character, without the language's name. */
function scopesOf(language, text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammars[language].tokenizeLine(line, state);
    state = ruleStack;
    return Array.from({ length: line.length + 1 }, (_, column) =>
      tokens
        .findLast(({ startIndex }) => startIndex <= column)
        .scopes.at(-1)
        .replace(/\.\w+$/, "")
        .replace(/^(source|meta.*)$/, ""),
    );
  });
}

test.each([
  ["macro", "MACRO ‸Größe", "entity.name.function"],
  ["macro", "macro M(a, ‸c[])", "variable.parameter"],
  ["macro", "macro M\n‸var x", "storage.type"],
  ["macro", "macro M\nx ‸<= 1", "keyword.operator.comparison"],
  ["macro", "macro M\n‸_2", "variable.language"],
  ["macro", "macro M\nend_macro\n‸_2 = 1", ""],
  ["macro", "macro M\nmacro N\nend_macro\n‸first : 1", ""],
  ["macro", "‸macro = 1", ""],
  ["macro", "x‸2 = 1", ""],
  ["model", 'DISPLAY "a ‸\\n // b"', "constant.character.escape"],
  ["model", 'DISPLAY "open\n‸WAIT 1', "keyword.control"],
  ["model", "/* a\n‸WAIT */", "comment.block"],
  ["model", "‸Order = 1", ""],
  ["model", "‸Order to Mill", ""],
  ["model", "‸ORDER 1 Job", "keyword.control"],
  ["model", "x = ‸capacity", ""],
  ["model", "location A ‸capacity 2", "keyword.other"],
  ["model", "WAIT 2 ‸day", "keyword.other.unit"],
  ["model", "WAIT ‸2 day", "constant.numeric"],
  ["model", "WAIT Setup ‸day", "keyword.other.unit"],
  ["model", "WAIT E(2) ‸day", "keyword.other.unit"],
  ["model", "x = CLOCK(‸day)", "keyword.other.unit"],
  ["model", "resource R cost 5 per ‸day", "keyword.other"],
  ["model", "arrival Cycle at First ‸every 2", "keyword.other"],
  ...["WAIT ‸Day", "DISPLAY ‸Day", "INT ‸Day", "x = 2 MOD ‸Day", "x = SQRT(‸Day)", "READ ‸Day, x", "Job to ‸Day"]
    .concat("shift ‸Day for R", "resource R units ‸Day", "arrival ‸Cycle at A", "arrival Job at ‸First")
    .map((line) => ["model", line, ""]),
  ["model", "calendar C\n  work ‸Mon-Fri", "keyword.other"],
  ["model", "calendar C\nend_calendar\n‸work = 1", ""],
])("in a %s, %j is %j", (language, marked, scope) => {
  expect(scopesOf(language, marked.replace("‸", ""))[marked.indexOf("‸")]).toBe(scope);
});

const agreements = {
  keyword: /^(storage|keyword|constant.language)/,
  control: /^(storage|keyword|constant.language)/,
  function: /^(support|entity.name).function/,
  constant: /^(variable.other.constant|$)/,
  symbol: /^variable.language/,
  number: /^(constant.numeric|support.constant)/,
  string: /^string/,
  comment: /^comment/,
};

// Only the service, which knows the declarations, can tell every name from the keyword that is spelt like it.
test.each(corpus)("the grammar agrees with the service on $name", ({ name, language, text }) => {
  const scopes = scopesOf(language, text);
  const forNames = /lookalikes|names/.test(name) ? /^/ : /^(entity|variable.parameter|$)/;
  const highlights = openDocument(language, text).highlights();
  const differing = highlights.filter(({ span, style }) => !(agreements[style] ?? forNames).test(scopes[span.start]));
  expect(highlights.length).toBeGreaterThan(3);
  expect(differing.map(({ span }) => `${text.slice(span.start, span.end + 12)}: ${scopes[span.start]}`)).toEqual([]);
});
