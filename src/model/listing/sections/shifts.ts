// Shift assignments. The calendar of each is a file of its own, which a listing only names.

import { refuse } from "../../../source/problem.js";
import { foldName } from "../../runtime/kernel/names.js";
import { type Cell, type LogicLine, part, reworded } from "../layout/line.js";
import { isYes, meaningOf } from "../layout/phrases.js";
import * as problems from "../problems.js";
import type { Writer } from "../writer.js";
import { clause, commaList, logicIn, splitAtCommas } from "./cells.js";
import { type Converter, table } from "./conversion.js";
import * as heading from "./headings.js";

const headings = {
  locations: "Locations|Location|Locaciones",
  resources: "Resources|Resource|Recursos",
  calendar:
    "Calendar File|Calendar Files|Shift File|Shift Files|Archivo de Calendario|Archivos de Turnos|Archivo de Turno",
  priorities: "Priorities|Prioridades",
  logic: heading.logic,
  disable: heading.disable,
};

export const convertShifts: Converter = (section, conversion) => {
  const calendars = new Map<string, string>();
  const convert = table(
    headings,
    (rows, { out, gaps }) => {
      const [{ calendar: file, priorities, disable }] = rows;
      const members = rows
        .flatMap((row) => [row.locations, row.resources].flatMap(splitAtCommas))
        .filter(({ text }) => text);
      if (isYes(disable)) return out.comment(`A disabled shift assignment of ${file.text} is left out.`);
      if (!file.text) refuse(problems.emptyCell("a calendar file", (members[0] ?? file).span));
      if (members.length === 0) refuse(problems.emptyCell("a location or a resource", file.span));
      const name = calendars.get(file.text) ?? calendarName(file, [...calendars.values()]);
      if (!calendars.has(file.text)) {
        calendars.set(file.text, name);
        gaps?.report(problems.missingCalendar(file, name));
        out.comment(`Write the hours of ${file.text} here, and take off the # of these lines:`);
        for (const line of [`calendar ${name}`, "    work DAYS HH:MM to HH:MM", "end_calendar"]) out.comment(line);
      }
      const isUsual = /^99(?:, ?99){3}$/.test(priorities.text);
      const head = [
        " ",
        reworded(file, name),
        " for ",
        commaList(members),
        !isUsual && clause("priorities", priorities),
      ];
      const logic = logicIn(rows);
      if (logic.length === 0) out.line("shift", head);
      else out.block("shift", [head, " do"], () => writeSections(logic, out));
    },
    ["locations", "resources"],
    "calendar",
  );
  convert(section, conversion);
};

/** `Day_shift_calendar` for `C:\Plant\Day shift.pmcal`. */
function calendarName({ text }: Cell, taken: readonly string[]): string {
  const stem = text
    .replace(/^.*[\\/]/, "")
    .replace(/\.\w+$/, "")
    .replace(/[^\p{L}\p{Nd}_]+/gu, "_")
    .slice(0, 60);
  let name = `${/^\p{Nd}/u.test(stem) ? "_" : ""}${stem}_calendar`;
  while (taken.some((other) => foldName(other) === foldName(name))) name += "_";
  return name;
}

const sectionLabels = {
  pre_off_shift: "Pre-Off Shift|Pre-Off Shift Logic|Pre Off Shift",
  off_shift: "Off Shift|Off Shift Logic|Off-Shift",
  pre_break: "Pre-Break|Pre-Break Logic|Pre Break",
  on_break: "Break|Break Logic",
};

/** One column holds the four kinds of logic, so each must stand under a label such as `Off Shift:`. */
function writeSections(logic: readonly LogicLine[], out: Writer): void {
  for (const line of logic) {
    const colon = line.text.indexOf(":");
    const heading = colon < 0 ? undefined : meaningOf(part(line, 0, colon), sectionLabels);
    if (!heading && line === logic[0]) refuse(problems.unlabelledShiftLogic(line));
    if (heading) out.line(reworded(line, heading));
    const statement = heading ? part(line, colon + 1) : line;
    if (statement.text) out.indented(1, statement);
  }
}
