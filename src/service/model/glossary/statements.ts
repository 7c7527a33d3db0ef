// The words of logic and of routing.
import { declares, type Keyword, keywords, named, type Row, value } from "./keyword.js";

const operation = ["process", "preemption"];
const ofEntity = [...operation, "move"];
const waiting = [...ofEntity, "downtime", "shift"];

const resources = named("resource");
const entities = named("entity");
const storage = named("variable", "attribute", "array", "local", "argument");

const alternatives: Row[] = [
  ["AND [n] resource", "Also needs this resource.", resources],
  ["OR [n] resource", "Takes this resource instead, if it comes free first.", resources],
];
const deadline: Row = ["IN time", "Gives up after this time.", value];
const asType: Row = ["AS entity", "The type of the result.", named("entity")];
const iff: Row = ["IFF condition", "Takes only entities for which this holds.", value];
const request = { ...resources, words: keywords(...alternatives, deadline), only: waiting };
const get: Row = [
  "GET [n] resource [, priority] [AND|OR ...] [IN time]",
  "Captures resources. It takes each unit as it comes free, and holds it while awaiting the rest.",
  request,
];
const traceModes = keywords(
  ["STEP", "Turns the trace on, and stops the debugger. It is the default."],
  ["CONT", "Turns the trace on, with `--trace` or in the debugger."],
  ...["OFF", "CLOSE"].map((mode): Row => [mode, "Turns the trace off."]),
);
const moveWords = keywords(
  ["FOR time", "How long the trip takes.", value],
  ["OR resource", "Takes this resource instead, if it comes free first.", named("resource")],
  [
    "THEN FREE",
    "Frees the resource when the trip is over.",
    { choices: keywords(["FREE", "Frees the resource when the trip is over."]) },
  ],
);
const ignored = "For animation in ProModel. Accepted, and does nothing.";

export const statements = keywords(
  ["BEGIN statements END", "A block: several statements in the place of one."],
  ["{ statements }", "A block: several statements in the place of one."],
  ["IF condition THEN statement [ELSE statement]", "Runs a statement if the condition is not 0.", value],
  ["WHILE condition DO statement", "Repeats a statement for as long as the condition holds.", value],
  ["DO statement WHILE|UNTIL condition", "Runs a statement, and then tests whether to repeat it."],
  ["GOTO label", "Goes on at a label in the same section.", named("label")],
  ["BREAK", "Leaves the innermost loop or, with none, the section."],
  ["BREAKBLK", "Leaves the innermost block or, with none, the section."],
  ["RETURN [value]", "Ends a subroutine or a section.", value],
  ["STOP [text]", "Ends this replication.", value],
  ["INT name [= value], ...", "Declares integer locals, for the rest of the section.", declares("local")],
  ["REAL name [= value], ...", "Declares real locals, for the rest of the section.", declares("local")],
  ["INC target [, amount]", "Adds 1, or the amount.", storage],
  ["DEC target [, amount]", "Subtracts 1, or the amount.", storage],
  ["ACTIVATE subroutine(arguments)", "Starts a subroutine as a process of its own.", named("subroutine")],
  [
    "WAIT time",
    "Lets time pass. `WAIT 0` lets everything else at this instant go first.",
    {
      ...value,
      only: waiting,
      choices: keywords([
        "UNTIL condition [IN time]",
        "Waits until a condition on variables, array cells, location attributes, `CONTENTS`, `FREECAP` or `FREEUNITS` holds.",
        { ...value, words: keywords(deadline) },
      ]),
    },
  ],
  ["^ time", "Short for `WAIT`.", { ...value, only: waiting }],
  get,
  ["JOINTLY GET ...", "Takes nothing until it can have every resource.", { choices: keywords(get), only: waiting }],
  [
    "USE [n] resource [, priority] FOR time [AND|OR ...]",
    "Captures a resource, waits, and frees it.",
    { ...request, words: keywords(["FOR time", "How long the resource is used.", value], ...alternatives) },
  ],
  [
    "FREE [n] resource, ...",
    "Gives resources back. Naming what is not owned does nothing.",
    { ...resources, only: waiting, choices: keywords(["ALL", "Everything that is owned."]) },
  ],
  ["ROUTE block", "Runs the routing block with this number now.", { ...value, only: operation }],
  [
    "MOVE [FOR time | WITH resource | ON network]",
    "The trip, in move logic. In a queue or on a conveyor, the travel to its end.",
    {
      only: ofEntity,
      choices: keywords(
        ["FOR time", "How long the trip takes.", value],
        [
          "WITH resource [, priority] [OR ...] [FOR time] [THEN FREE]",
          "Has a resource carry the entity.",
          { ...named("resource"), words: moveWords },
        ],
        ["ON network", "Travels along a network at the entity's own speed.", named("network")],
      ),
    },
  ],
  ["DOWN name [, priority]", "Makes a called downtime due.", named("called downtime")],
  ["WARMUP", "Ends the warm-up now."],
  [
    "REPORT [WITH RESET] [AS text]",
    "Saves the figures so far in the result's `reports`.",
    {
      words: keywords(
        ["WITH RESET", "Then restarts the figures.", { choices: keywords(["RESET", "Then restarts the figures."]) }],
        ["AS text", "The title of the report.", value],
      ),
    },
  ],
  [
    "MAPARR array [TO variable]",
    "From now on copies the cells to consecutive variables. Without `TO`, stops.",
    { ...named("array"), words: keywords(["TO variable", "Gets the first cell.", named("variable")]) },
  ],

  [
    "CREATE n [AS entity] [TAKE [n] resource, ... | TAKE ALL]",
    "Makes new entities, with copies of the attributes.",
    {
      ...value,
      only: operation,
      words: keywords(asType, ["TAKE [n] resource, ...", "Hands resources to the first new entity.", resources]),
    },
  ],
  [
    "ORDER n entity [TO location]",
    "Makes new entities arrive. Those that do not fit are failed arrivals.",
    { ...entities, words: keywords(["TO location", "Where they arrive.", named("location")]) },
  ],
  [
    "SEND n entity TO location [, priority]",
    "Releases entities that are routed there by the rule `SEND`. It never waits.",
    { ...entities, words: keywords(["TO location", "Where they go.", named("location")]) },
  ],
  ["SPLIT n AS entity", "Replaces the entity by `n` pieces.", { ...value, words: keywords(asType), only: operation }],
  ["COMBINE n [AS entity]", "Merges `n` entities for good.", { ...value, words: keywords(asType), only: operation }],
  [
    "GROUP n [AS entity]",
    "Puts `n` entities in a shell, until `UNGROUP`.",
    { ...value, words: keywords(asType), only: operation },
  ],
  [
    "UNGROUP [LIFO]",
    "Opens one layer of a group.",
    { words: keywords(["LIFO", "The last in is the first out."]), only: operation },
  ],
  [
    "JOIN n entity [, priority]",
    "Absorbs `n` entities that are routed here by `JOIN`.",
    { ...entities, only: operation },
  ],
  [
    "LOAD n [PERM] [IFF condition] [IN time] [, priority]",
    "Takes aboard `n` entities that are routed here by `LOAD`.",
    { ...value, words: keywords(["PERM", "Absorbs them, as `JOIN` does."], iff, deadline), only: operation },
  ],
  [
    "UNLOAD n [IFF condition]",
    "Sets down up to `n` entities, oldest first.",
    { ...value, words: keywords(iff), only: operation },
  ],
  ["ACCUM n", "Holds entities until `n` of them wait.", { ...value, only: operation }],
  [
    "MATCH attribute",
    "Waits for an entity, anywhere, at a `MATCH` on this attribute with the same value.",
    { ...named("attribute"), only: operation },
  ],
  [
    "RENAME [AS] entity",
    "Changes the entity's type.",
    { ...named("entity"), choices: keywords(asType), only: operation },
  ],

  ["SKIP", "In pre-logic, cancels the absence. In main logic, drops what is left of it.", { only: ["shift"] }],
  [
    "PRIORITY n",
    "Replaces the priority of staying off shift or on break, for this absence.",
    { ...value, only: ["shift"] },
  ],
  ["INCENTCOST amount", "Adds to the entity's cost.", { ...value, only: ofEntity }],
  ["INCLOCCOST amount", "Adds to the location's cost.", { ...value, only: ofEntity }],
  ["INCRESCOST amount [, resource]", "Adds to the cost of a resource that is owned.", { ...value, only: ofEntity }],
  [
    "SETRATE resource, rate, unit|ALL",
    "Sets the cost rate of a resource.",
    { ...named("resource"), only: ["initialization"] },
  ],

  ["DISPLAY text", "Adds a message to the output. `$` joins its parts.", value],
  ["PAUSE [text]", "Adds a message to the output, and goes on.", value],
  [
    "TRACE [text] [STEP|CONT|OFF|CLOSE]",
    "Adds a message to the output. With `--trace` or in the debugger, it also turns the trace on or off.",
    { ...value, choices: traceModes, words: traceModes },
  ],
  ["PROMPT text, target [, text: value ...]", "Asks the host for a number, or for a choice.", value],
  ["WRITE file, text [, before, after]", "Appends a comma-separated item to a file.", named("file")],
  ["WRITELINE file, text [, before, after]", "Appends an item to a file, and ends the line.", named("file")],
  ["XWRITE file, text", "Appends raw text to a file.", named("file")],
  ["READ file, target", "Takes the next number of a file.", named("file")],
  [
    "RESET file|STATS",
    "Rewinds a file that is read, or empties one that is written.",
    { ...named("file"), choices: keywords(["STATS", "Restarts the figures."]) },
  ],
  ["CLOSE file", "Closes a file.", named("file")],
  ['LOG "label", start', "Records the clock minus `start`.", value],
  [
    "OBSERVE label, value [AT time]",
    "Records a value in the log of that label, which is a string expression.",
    {
      ...value,
      words: keywords(["AT time", "The reading of the clock that it is about, which decides its period.", value]),
    },
  ],
  ["GRAPHIC n", ignored, value],
  ["ANIMATE n", ignored, value],
  ['VIEW "name"', ignored, value],
  ['DYNPLOT "name"', ignored, value],
  ["DEBUG", "Stops the debugger here. A plain run goes on."],
);

export const operators = keywords(
  ["AND", "1 if neither side is 0.", value],
  ["OR", "1 if either side is not 0.", value],
  ["MOD", "The remainder of a division.", value],
);

/** Reserved words that begin no statement. */
export const connectives = new Map([
  ...operators,
  ...keywords(
    ["THEN statement", "Runs if the condition holds."],
    ["ELSE statement", "Runs if the condition of the nearest `IF` is 0."],
    ["UNTIL condition", "Ends a `DO` loop once the condition holds.", value],
    ["END", "Ends a block."],
    ["}", "Ends a block."],
    ["NOT condition", "1 if the condition is 0.", value],
    ["FOR time", "How long it takes.", value],
    ["WITH resource", "Has a resource carry the entity.", named("resource")],
    ["ALL", "Every one. As a routing's output, the entity under the name that it has."],
    ["EXIT", "Out of the model."],
    ["INF", "No limit. As a capacity, 999,999."],
    ["INFINITE", "No limit. As a capacity, 999,999."],
  ),
]);

export const routingHead: Keyword = {
  form: "routing n [quantity q] [new]",
  meaning: "Opens a routing block, with a line for each destination: `Output to Destination`.",
  ...value,
  words: keywords(
    ["quantity q", "How many entities the block sends on.", value],
    ["new", "The block makes new entities, and does not carry this one."],
  ),
};

export const routingLine: Keyword = {
  form: "Output to Destination [, priority] [rule] [do logic]",
  meaning: "Where an entity may go.",
  words: keywords(
    [
      "to Destination [, priority] [rule] [do logic]",
      "Where the entity may go.",
      { ...named("location"), choices: keywords(["EXIT", "Out of the model."]) },
    ],
    ["FIRST", "Picks the first destination with room. This is the default."],
    ["MOST", "Picks the destination with the most room."],
    ["TURN", "Picks the next destination with room, in rotation."],
    ["RANDOM", "Picks any destination with room."],
    ["LU", "Picks the destination that has been empty longest."],
    ["FULL", "Picks the same destination until it fills."],
    ["EMPTY", "Picks a destination that is wholly empty, and then the same until it fills."],
    ["IF condition", "Picks the first line whose condition holds, and waits for it.", value],
    ["JOIN", "Waits until a `JOIN` at the destination calls for the entity."],
    ["LOAD", "Waits until a `LOAD` at the destination calls for the entity."],
    ["SEND", "Waits until a `SEND` calls for the entity."],
    ["CONT", "The entity stays, and runs the next record for the output's name."],
    ["ALT", "Taken if it has room and no line above can be taken."],
    ["BACKUP", "Taken only while every destination above is down."],
    ["DEP", "Taken together with the line above, by a new entity."],
    ["AFTER time", "Taken by an entity that has waited so long for the other lines.", value],
    ["do logic", "Move logic. Several lines of it go in `BEGIN` .. `END`."],
  ),
};
