// What happens by the clock: the run, arrivals, downtimes and shifts.
import { declarationsOf, declares, keywords, named, type Row, timeUnits, value } from "./keyword.js";

const weekdays = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const hours = {
  words: keywords(
    ...weekdays.map((day): Row => [day.slice(0, 3), `${day}.`]),
    ...weekdays.map((day): Row => [day, `The same as \`${day.slice(0, 3)}\`.`]),
    ["to hh:mm", "The end. One at or before the start is on the next day. Either may be `(hours)`."],
  ),
};

const opens: Row = ["do", "Opens logic."];
const anyEntity = { ...named("entity"), choices: keywords(["ALL", "Any type."]) };

export const schedules = declarationsOf(
  ["time_unit sec|min|hr|day|wk", "The unit of times that name none: `min` by default.", { choices: timeUnits }],
  ['start "moment"', "The date or weekday, and the time, at which the clock is 0.", value],
  [
    "run time",
    "The length of the run, from the end of the warm-up.",
    {
      ...value,
      choices: keywords(['until "moment"', "The date or weekday, and the time, at which the run ends.", value]),
    },
  ],
  ["warmup time", "How long to run before the figures start.", value],
  [
    "arrival entity at location [quantity n] [first time] [every time] [occurrences n] [do]",
    "Brings entities into the model. Those that do not fit are counted as failed.",
    {
      ...named("entity"),
      body: "logic",
      words: keywords(
        ["at location", "Where they arrive.", named("location")],
        ["quantity n", "How many come at once: 1 by default. With a cycle, its total or a factor.", value],
        ["first time", "When the first come: 0 by default.", value],
        ["every time", "The time between arrivals, drawn afresh for each.", value],
        ["occurrences n", "How often they come: without end if there is an `every`, and otherwise once.", value],
        ["cycle name", "Spreads the arrivals over a cycle.", named("cycle")],
        ["stream n", "The random stream of the times within a cycle.", value],
        opens,
      ),
    },
  ],
  [
    "cycle Name percent|quantity|poisson [cumulative] [from array every time]",
    "A pattern of arrivals, with a row `end, amount` for each interval, or a cell of an array.",
    {
      ...declares("cycle"),
      body: "rows",
      words: keywords(
        ["percent", "The amounts are percentages of the arrival's quantity."],
        ["quantity", "The amounts are counts, which the arrival's quantity multiplies."],
        ["poisson", "The amounts are the means of Poisson counts."],
        ["cumulative", "Each amount includes those above it."],
        ["from array every time", "Has an interval for each cell, and no rows or `end_cycle`.", named("array")],
        ["every time", "The length of each interval.", value],
      ),
    },
  ],
  [
    "downtime target [every time | usage time | entries n | setup entity | called Name] ...",
    "Takes a location, a resource or one unit out of service, until its logic ends.",
    {
      ...named("location", "resource"),
      body: "logic",
      words: keywords(
        ["every time", "The time between downtimes, by the clock.", value],
        ["usage time", "The time in use between downtimes.", value],
        ["entries n", "The number of entities between downtimes.", value],
        ["setup entity [after entity]", "Runs before an entity of another type than the last enters.", anyEntity],
        ["after entity", "The type that came before.", anyEntity],
        ["called Name", "Started by the statement `DOWN`.", declares("called downtime")],
        ["first time", "When the first is due.", value],
        ["priority n", "99 by default. From 100, it preempts ordinary work.", value],
        ["scheduled", "Its time is left out of the scheduled time."],
        ["node name", "Where a moving unit goes for it.", named("node")],
      ),
    },
  ],
  [
    "calendar Name",
    "A week of work and breaks, with holidays.",
    {
      ...declares("calendar"),
      body: "rows",
      rows: keywords(
        ["work days hh:mm to hh:mm", "Working hours, on days such as `Mon-Thu, Sat`.", hours],
        ["break days hh:mm to hh:mm", "A break within working hours.", hours],
        ['holiday "date" [to "date"]', "Days with no work.", { words: keywords(['to "date"', "The last day."]) }],
      ),
    },
  ],
  [
    "shift calendar for member, ... [from time] [priorities a, b, c, d] [do]",
    "Has locations and resources work by a calendar.",
    {
      ...named("calendar"),
      body: "logic",
      inBrackets: keywords(
        ["none", "No unit."],
        ["to n", "The last unit of a range, which is empty if this is below the first."],
      ),
      words: keywords(
        ["for member, ...", "Locations, resources, or units such as `Fitter(1-3)`.", named("location", "resource")],
        ["from time", "When this calendar takes over.", value],
        ["priorities a, b, c, d", "For going off shift, staying off, going on break and staying on break.", value],
        opens,
      ),
      rows: keywords(
        ["pre_off_shift", "Logic that runs when the shift is due to end, while the unit works on."],
        ["off_shift", "Logic that runs once the unit is off shift."],
        ["pre_break", "Logic that runs when a break is due, while the unit works on."],
        ["on_break", "Logic that runs once the unit is on break."],
      ),
    },
  ],
  ["skip_off_shift_downtimes", "Drops a resource's downtimes that fall due off shift."],
  ["skip_off_shift_costs", "Stops the rate of a location while it is off shift or on break."],
);
