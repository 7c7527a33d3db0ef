// Mistakes are put into sound models, each on a line of its own. Exactly those lines must then have an error.
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkModel } from "../../src/model/index.js";
import { corpus } from "../editor/support/corpus.js";
import { search } from "../support/search.js";

/** A pattern for a line, and what it becomes. `#` stands for a name that no model has. */
const slips: [RegExp, string][] = [
  [/$/, " ;"],
  [/$/, ' "never closed'],
  [/(?<=[ (])\d+(?![.:\d-])/, "$& +* 2"],
  [/(?<=[ (])\d+(?![.:\d-])/, "$&)) ? 1"],
  [/^(entity|location|resource|variable|attribute|array|file|start|distribution|table|cycle|calendar) /, "$1x "],
  [/^(subroutine|arrival|process|downtime|network|shift|node_entry|routing) /, "$1x "],
  [/^( +)(path|interface|work|holiday) /, "$1$2x "],
  [/^( *)(WAIT|GET|USE|INC|DEC|REAL|INT|ORDER|IF|WHILE) (?=\w+(?: |$))(?!UNTIL)/, "$1$2X "],
  [/^((?:process|arrival) \w+) at /, "$1 "],
  [/^(routing) \d+/, "$1 0"],
  // With its `to` gone, the line of an entity called `Process` is the head of a process.
  [/^( +(?!Process)\w+) to (?=\w)/, "$1 into "],
  [/^((?:location|resource) \w+) /, "$1 colour 3 "],
  [/^(subroutine \w+\()/, "$1text t, "],
  [/ THEN (?!FREE)/, " "],
  [/^( +(?:WAIT|IF|WHILE)) (?!UNTIL)/, "$1 # + "],
  [/^( +)\w+( = )/, "$1#$2"],
  [/^( +\w+ to )(?!EXIT)\w+(?![\w(])/, "$1#"],
  [/^((?:process|arrival) \w+ at )\w+/, "$1#"],
  [/^(location \w+ .*capacity )\w+/, "$1#"],
];

const models = corpus
  .filter(({ language, name }) => language === "model" && !name.includes("listings"))
  .map(({ name, text }) => {
    const lines = text.replace(/\/\*[\s\S]*?\*\/| *\/\/.*/g, "").split("\n");
    let isText = false;
    // A mistake in a macro's text shows at each use, and so is left to the cases below.
    const mistakes = lines.flatMap((line, index) => {
      isText ||= /^(macro \w+|scenario \w+)$/.test(line);
      // Two mistakes in one statement are not independent.
      const isContinued = /(,| AND)$/.test(lines[index - 1] ?? "");
      const isPlain = !isText && !isContinued && line.trim() !== "" && !/^(macro|parameter) /.test(line);
      isText &&= !/^end_(macro|scenario)/.test(line);
      return slips
        .filter(([pattern]) => isPlain && pattern.test(line))
        .map(([pattern, result]) => ({ index, line: line.replace(pattern, result.replace("#", `Nowhere${index}`)) }));
    });
    return { name, lines, mistakes, warnings: checkModel(lines.join("\n")).map(({ line }) => line) };
  });

function linesFound({ lines, warnings }, mistakes) {
  const text = mistakes.reduce((result, { index, line }) => result.with(index, line), lines).join("\n");
  const found = checkModel(text).filter(({ severity, line }) => severity === "error" || !warnings.includes(line));
  return found.map(({ line }) => `${line}: ${text.split("\n")[line - 1]}`);
}

const linesOf = (mistakes) =>
  mistakes.toSorted((a, b) => a.index - b.index).map(({ index, line }) => `${index + 1}: ${line}`);

test.each(models)("any one mistake in $name gives one error, and no warning", (model) => {
  expect(model.mistakes.length).toBeGreaterThan(10);
  const wrong = model.mistakes
    .map((mistake) => ({ wanted: linesOf([mistake]), found: linesFound(model, [mistake]) }))
    .filter(({ wanted, found }) => String(wanted) !== String(found));
  expect(wrong).toEqual([]);
});

test("several mistakes give exactly as many errors", () => {
  const cases = fc.constantFrom(...models).chain((model) =>
    fc.tuple(
      fc.constant(model),
      fc.uniqueArray(fc.constantFrom(...model.mistakes), {
        minLength: 2,
        maxLength: 12,
        selector: ({ index }) => index,
      }),
    ),
  );
  fc.assert(
    fc.property(cases, ([model, mistakes]) => {
      expect(linesFound(model, mistakes)).toEqual(linesOf(mistakes));
    }),
    search(200),
  );
});

const plant = "entity Job\nlocation Mill\nvariable n integer\n";
const inProcess = (logic) => `process Job at Mill\n${logic}\nend_process`;

// Each has one mistake. Another follows it, which must be found as well.
test.each([
  ["macro A = B\nmacro B = A\nrun A", "macro-cycle"],
  [`macro Bump\nINT k\nINC k\n${inProcess("Bump\nn = k")}`, "unclosed-block"],
  [`macro Bump\nINC n\nend_macr\n${inProcess("Bump")}`, "unclosed-block"],
  ["macro Size 3\nlocation Saw capacity Size", "unexpected-token"],
  ["macro Bump extra\nINC n\nend_macro", "unexpected-token"],
  ["paramter P = 1\nscenario S\nP = 2\nend_scenario\nrun P", "unknown-declaration"],
  ["parameter P = 1\nscenario S\nP = 2\nrun P", "unclosed-block"],
  ["parameter P = 9 from 1 to 3\nrun P", "parameter-out-of-range"],
  ['strat "Mon 06:00"\nrun until "Tue 06:00"', "unknown-declaration"],
  ['start "Mon 25:00"\nrun until "Tue 06:00"', "invalid-moment"],
  ["location Saw capacity 1 +\nlocation Vat\narrival Job at Vat", "unexpected-token"],
  ["process Job at Mill\nWAIT 1", "unclosed-block"],
  ["process Job at Mill\nWAIT 1\nend_proces", "unclosed-block"],
  ["process Job at Mill\nWAIT 1\nend_arrival", "unclosed-block"],
  ["process Job at Mill\nWAIT 1\nend process", "unexpected-token"],
  ["process Job at Mill\nrouting 1\nJob to EXIT\nend_proces", "unexpected-token"],
  ["process Job at Mill\nWAIT 1\nrun 10", "unknown-statement"],
  [
    "process Job at Mill\nWAIT 1\ncalendar Days\nwork Mon 06:00 to 14:00\nend_calendar\nshift Days for Mill",
    "unknown-statement",
  ],
  ["table Rate\n1, 2\nwarmup 5", "unexpected-token"],
  ["arrival Job at Mill\nn = 1\nINC n\nend_arrival", "unknown-declaration"],
  ["initialization\nrouting 1\nJob to EXIT\nend_initialization", "unexpected-token"],
  [inProcess("WAIT 1\nvariable m real\nm = 2"), "unclosed-block"],
  [inProcess("INT a = *, b\nb = a"), "unexpected-token"],
  [inProcess("WAIT (1 + 2\nINT a\na = 1"), "unexpected-token"],
  [inProcess("WAIT\nORDER 1 Job"), "unexpected-token"],
  [inProcess("GOTO\nAgain: WAIT 1\nGOTO Again"), "unexpected-token"],
  [inProcess("IF n == 1 AND\nn < 2 THEN\nBEGIN\nWAIT 1\nEND\nELSE WAIT 2"), "unexpected-token"],
  [inProcess("IF n > 1\n{\nWAIT 1\n}\nELSE WAIT 2"), "unexpected-token"],
  [inProcess("BEGIN\nIF n THEN\nEND"), "unexpected-token"],
  [inProcess("IF n THEN BEGIN\nWAIT 1"), "unclosed-block"],
  [inProcess("DO\nINC n\nINC n\nUNTIL n > 2"), "unexpected-token"],
  [inProcess("Job to Mill 0.5\nJob to EXIT 0.5"), "unknown-statement"],
  [inProcess("routing\nJob to Mill\nJob to EXIT"), "unknown-statement"],
  [inProcess("ROUTE 2\nrouting 1\nJob to EXIT\nroutng 2\nJob to Mill"), "unexpected-token"],
  [inProcess("routing 1\nJob to Mill do\nINC n\nINC n\nMOVE FOR 1\nJob to EXIT"), "unexpected-token"],
  [inProcess("routing\nALL to Mill\nJob to EXIT"), "unexpected-token"],
  [inProcess("IF n THEN BEGIN\nWAIT 1\nELSE WAIT 2"), "unexpected-token"],
  ["paramter H = 6\ncalendar Days\nwork Mon H:00 to 14:00\nend_calendar", "unknown-declaration"],
  [
    "calendar Days\nwork Mon 6:00 to 14:00\nend_calendar\nshift Days for Mill do\noff_shift\nWAIT\nend_shift",
    "unclosed-block",
  ],
  [inProcess("routing 1"), "unexpected-token"],
  [inProcess(`${"BEGIN\n".repeat(600)}${"END\n".repeat(600)}`), "nested-too-deeply"],
])("goes on after the mistake in %j", (text, code) => {
  const found = checkModel(`${plant}${text}\narrival Job at Nowhere`);
  expect(found.map((diagnostic) => diagnostic.code)).toEqual([code, "unknown-name"]);
  expect(found[1].message).toContain("Nowhere");
});

test("a comment that is never closed is one mistake, whatever it hides", () => {
  const found = checkModel(`entity Job\n${inProcess("ROUTE 1 /* first\nrouting 1\nJob to EXIT")}\nlocation Mill`);
  expect(found.map(({ code }) => code)).toEqual(["unterminated-comment"]);
});

test.each(["macro Rate = 1", "macro Rate =", "parameter Rate = 1"])(
  "a comment that is never closed after `%s` is told of once, whether or not the name is used",
  (definition) => {
    const rest = `${definition} /* per hour\nlocation Mill`;
    expect(checkModel(`entity Job\n${rest}`)).toMatchObject([
      { severity: "warning", message: expect.stringContaining("the rest of the file is left out") },
    ]);
    expect(checkModel(`run Rate\n${rest}`)).toMatchObject([{ severity: "error", code: "unterminated-comment" }]);
  },
);
