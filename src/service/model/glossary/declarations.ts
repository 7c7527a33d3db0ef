// All declarations, and here those of data and logic.
import { facilities } from "./facilities.js";
import { declarationsOf, declares, keywords, named, type Row, value } from "./keyword.js";
import { schedules } from "./schedules.js";

function numberTypes(syntax = {}): Row[] {
  return [
    ["integer", "A whole number of 32 bits.", syntax],
    ["int", "Short for `integer`.", syntax],
    ["real", "A double-precision number.", syntax],
  ];
}

const record = {
  ...named("entity"),
  choices: keywords(["ALL", "Any type."]),
  words: keywords([
    "at location",
    "Where it runs.",
    { ...named("location"), choices: keywords(["ALL", "Any location."]) },
  ]),
  body: "logic",
  hasRouting: true,
} as const;

const range: Row[] = [
  ['sheet "name"', "The sheet of the workbook.", value],
  ['cells "range"', "The cells, such as `B2:D13`.", value],
];

const data = declarationsOf(
  [
    "variable Name integer|real [= value]",
    "A global number.",
    { ...declares("variable"), words: keywords(...numberTypes()) },
  ],
  [
    "attribute Name integer|real [on location]",
    "A number on each entity, or on each unit of a location.",
    {
      ...declares("attribute"),
      words: keywords(...numberTypes(), [
        "on location|entity",
        "Who carries it.",
        {
          choices: keywords(["location", "Each unit of a location."], ["entity", "Each entity. This is the default."]),
        },
      ]),
    },
  ],
  [
    "array Name[size, ...] integer|real|string|expression [keep] [= value, ...]",
    "Cells with subscripts from 1. The values fill them, last subscript fastest.",
    {
      ...declares("array"),
      words: keywords(
        ...numberTypes(),
        ["string", "Its cells hold text."],
        ["expression", "Its cells are expressions, evaluated each time that they are read."],
        ["keep", "Its cells carry over into the next replication."],
      ),
    },
  ],
  [
    "distribution Name discrete|continuous [cumulative]",
    "A user distribution, with a row `percentage, value` on each line.",
    {
      ...declares("distribution"),
      body: "rows",
      words: keywords(
        ["discrete", "Draws one of the values."],
        ["continuous", "Draws uniformly between one value and the next."],
        ["cumulative", "The percentages rise to 100."],
      ),
    },
  ],
  [
    "table Name",
    "A function that is linear between its rows `x, y`, and 0 outside.",
    { ...declares("table"), body: "rows" },
  ],
  [
    'file Name read|write|arrivals|library "path"',
    "A file, by its path from the model's folder.",
    {
      ...declares("file"),
      words: keywords(
        ["read", "For `READ`."],
        ["write", "For `WRITE`, `WRITELINE` and `XWRITE`."],
        ["arrivals", "A table of arrivals."],
        ["library", "A name for `XSUB()` to mention."],
        ["dll", "The same as `library`."],
      ),
    },
  ],
  [
    'import array from "path" [sheet "name"] [cells "range" | columns "heading", ...]',
    "Fills an array from a workbook or a CSV file, before the run.",
    {
      ...named("array"),
      words: keywords(['from "path"', "The file.", value], ...range, [
        'columns "heading", ...',
        "The columns of these headings, in this order.",
        value,
      ]),
    },
  ],
  [
    'export array to "path" [sheet "name"] [cells "range"] [final]',
    "Writes an array to a workbook or a CSV file, after each replication.",
    {
      ...named("array"),
      words: keywords(['to "path"', "The file.", value], ...range, ["final", "Only after the last replication."]),
    },
  ],
  [
    "stream n [seed k] [reset]",
    "Sets up a random stream.",
    {
      ...value,
      words: keywords(
        ["seed k", "Gives it the draws of stream `k`.", value],
        ["reset", "Gives every replication the draws of the first."],
      ),
    },
  ],
  [
    "subroutine Name(real x, integer n) [returns integer|real]",
    "Logic that runs as part of its caller.",
    {
      ...declares("subroutine"),
      body: "logic",
      inBrackets: keywords(...numberTypes(declares("argument"))),
      words: keywords(["returns integer|real", "The type of its result.", { choices: keywords(...numberTypes()) }]),
    },
  ],
  [
    "measure Name = formula",
    "A figure of your own, such as `logs.On_Time.average`. It may use the measures above it.",
    declares("measure"),
  ],
  [
    "period time [repeat time]",
    "Gives figures for each span of this length, counted from clock 0.",
    { ...value, words: keywords(["repeat time", "Pools the spans that lie a multiple of this apart.", value]) },
  ],
  ["initialization", "Logic that runs before each replication.", { body: "logic" }],
  ["termination", "Logic that runs after each replication.", { body: "logic" }],
  ["process entity at location", "What an entity does at a location: logic, and then routing blocks.", record],
  ["preemption entity at location", "Like a process, for an entity that loses the location.", record],
);

/** These are taken out of the text before it is parsed, so they may also stand inside a section. */
const textDefinitions = declarationsOf(
  [
    "macro Name = text",
    "A name that is replaced by its text, with nothing around it. Without `=`, the text runs up to `end_macro`.",
    { ...declares("text macro"), body: "logic" },
  ],
  [
    "parameter Name = text [from low to high]",
    "A macro that a scenario or a run can replace.",
    {
      ...declares("parameter"),
      words: keywords(["from low to high", "The least value.", value], ["to high", "The greatest value.", value]),
    },
  ],
  [
    "scenario Name",
    "Other texts for parameters: one `Parameter = text` on each line.",
    { ...declares("scenario"), body: "rows" },
  ],
);

export const declarations = new Map([...facilities, ...data, ...schedules, ...textDefinitions]);

export const closers = keywords(
  ...[...declarations].flatMap(([key, { body }]): Row[] => (body ? [[`end_${key}`, `Ends the \`${key}\`.`]] : [])),
);
