// The glossaries of models against the compiler's own tables: a word that is added there needs its entry here.
import { expect, test, vi } from "vitest";
import { builtInNames, distributions } from "../../src/model/check/built-ins.js";
import { statementWords } from "../../src/model/syntax/parse-statement.js";
import { Reader } from "../../src/model/syntax/reader.js";
import * as words from "../../src/model/syntax/words.js";
import { parametersOf } from "../../src/service/calls.js";
import { syntaxErrors } from "../../src/service/diagnostics.js";
import { declarations } from "../../src/service/model/glossary/declarations.js";
import { functions } from "../../src/service/model/glossary/functions.js";
import { statements } from "../../src/service/model/glossary/statements.js";
import { vocabulary } from "../../src/service/model/glossary/vocabulary.js";
import { corpus } from "./support/corpus.js";
import { slice } from "./support/marked.js";

const missing = (wanted, glossary) => [...wanted].filter((word) => !glossary.has(word));

test("the statements and declarations are the parser's", () => {
  expect(new Set(statements.keys())).toEqual(statementWords);
  const known = [...words.declarationWords, ...words.plantDeclarationWords, "macro", "parameter", "scenario"];
  expect(new Set(declarations.keys())).toEqual(new Set(known));
});

test("every function is described, and each distribution with the parameters that it takes", () => {
  expect(missing(builtInNames, functions)).toEqual([]);
  for (const [key, { parameters, shifts }] of distributions) {
    const { form } = functions.get(key);
    const further = parametersOf(form).slice(parameters);
    expect(
      further.map((span) => slice(form, span)),
      form,
    ).toEqual(shifts ? ["stream", "shift"] : ["stream"]);
  }
});

test("every word that the parser reserves or looks for is described", () => {
  const spies = ["eatOnLine", "eatOnLineUnless", "eatOption", "eat", "atKeyword"].map((name) =>
    vi.spyOn(Reader.prototype, name),
  );
  for (const file of corpus) expect(syntaxErrors(file), file.name).toEqual([]);
  const sought = new Set(
    spies.flatMap(({ mock }) => mock.calls.flat(2)).filter((word) => typeof word === "string" && /^\w/.test(word)),
  );
  vi.restoreAllMocks();
  expect(sought.size).toBeGreaterThan(150);
  expect(missing([...sought, ...words.reservedWords], vocabulary)).toEqual([]);
});
