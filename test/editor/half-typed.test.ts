import fc from "fast-check";
import { expect, test } from "vitest";
import { diagnose } from "../../src/service/diagnostics.js";
import { layoutEdits } from "../../src/service/format.js";
import { rename } from "../../src/service/navigation.js";
import { openDocument } from "../../src/service/open.js";
import { SourceFile } from "../../src/source/source-file.js";
import { corpus } from "./support/corpus.js";

const typed = [
  "",
  "",
  "(",
  ")",
  ",",
  ":",
  ".",
  '"',
  "/*",
  "\n",
  "=",
  ";",
  "$",
  "[",
  " macro ",
  "\nmacro X\n",
  "\nscenario S\n",
  " END ",
  " do ",
  "\nend_macro\n",
];

test("every question is answered, within the text, in a file that is cut up anywhere", () => {
  const property = fc.property(
    fc.constantFrom(...corpus),
    fc.nat(9999),
    fc.nat(9999),
    fc.constantFrom(...typed),
    (file, from, length, insertion) => {
      const { language } = file;
      const cut = from % file.text.length;
      const text = file.text.slice(0, cut) + insertion + (length % 4 === 0 ? "" : file.text.slice(cut + (length % 60)));
      const document = openDocument(language, text);
      const offset = cut + insertion.length;
      const entries = document.outline().flatMap((entry) => [entry, ...entry.children]);
      const found = [
        document.explain(offset),
        document.complete(offset),
        ...entries,
        ...document.highlights(),
        ...(rename(document, offset, "Fresh").edits ?? []),
        ...layoutEdits(document),
        ...diagnose(document).flatMap(({ fixes = [] }) =>
          fixes.map((fix) => ({ span: new SourceFile(text).spanOf(fix) })),
        ),
      ];
      document.signature(offset);
      const isWithin = (inner, outer) =>
        outer.start <= inner.start && inner.start <= inner.end && inner.end <= outer.end;
      expect(found.filter((answer) => answer && !isWithin(answer.span, { start: 0, end: text.length }))).toEqual([]);
      expect(entries.filter(({ name, span, extent }) => name === "" || !isWithin(span, extent))).toEqual([]);
    },
  );
  fc.assert(property, {
    seed: Number(process.env.MEXEC_SEED ?? 1),
    numRuns: 300 * Number(process.env.MEXEC_SCALE ?? 1),
  });
});

test("a mistake on any line hides no other line's declaration", () => {
  const { text } = corpus.find(({ name }) => name.endsWith("job-shop.sim"));
  const names = (source) =>
    openDocument("model", source)
      .outline()
      .flatMap(({ name, kind }) => (kind === "section" ? [] : name));
  const lines = text.split("\n");
  const all = names(text);
  lines.forEach((line, index) => {
    const broken = lines.with(index, `${line.slice(0, line.length >> 1)} (1 +`).join("\n");
    const left = names(broken);
    expect(
      all.filter((name) => !left.includes(name) && !line.includes(name)),
      line,
    ).toEqual([]);
  });
});

test("a model with more mistakes than the parser will go through still has its first names", () => {
  const document = openDocument("model", `entity Job\n${"locaton Mill\n".repeat(2000)}arrival Job at Mill`);
  expect(document.mentions.map(({ definition }) => definition.name)).toEqual(["Job", "Job"]);
  expect(document.highlights()).toHaveLength(3);
});
