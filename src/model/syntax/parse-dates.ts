// Dates, weekdays, times of day, and the moments that are made of them.
import { quote } from "../../source/wording.js";
import { parseExpression } from "./parse-expression.js";
import { quoted, timeField } from "./parse-head.js";
import * as problems from "./problems.js";
import type { Reader } from "./reader.js";
import type { CalendarDate, Moment, Quoted, Time, TimeOfDay, Weekday } from "./tree.js";
import { weekdays } from "./words.js";

const fullWeekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"] as const;
const weekdayWords: readonly string[] = [...weekdays, ...fullWeekdays];
const datePattern = /^(\d{4})-(\d\d?)-(\d\d?)$/;
const momentPattern = /^([\d-]+|[a-z]+)(?:(?:\s+|(?<=\d)t)(\d\d?):(\d\d)(?::(\d\d))?)?$/;
const secondsPerDay = 86_400;

export function momentField(reader: Reader): Moment {
  const { value, span } = quoted(reader, 'a moment in quotes, such as "2027-03-01 06:00" or "Mon 06:00"');
  const [, day = "", hours = 0, minutes = 0, seconds = 0] = momentPattern.exec(value.trim().toLowerCase()) ?? [];
  const weekday = weekdayOf(day);
  if (!weekday && !datePattern.test(day)) {
    const suggestion = 'write "2027-03-01 06:00", with the year first, or "Mon 06:00"';
    reader.refuse(problems.invalidMoment(`${quote(value)} is not a moment.`, span, suggestion));
  }
  const sinceMidnight = secondsOfDay(Number(hours), Number(minutes), Number(seconds));
  if (sinceMidnight === undefined) return reader.refuse(problems.invalidTimeOfDay(span));
  if (weekday) return { kind: "weekday", weekday, seconds: sinceMidnight, span };
  return { kind: "date", ...dateOf(reader, { value: day, span }), seconds: sinceMidnight, span };
}

export function timeOrMomentField(reader: Reader): Time | Moment {
  return reader.peek().kind === "string" ? momentField(reader) : timeField(reader);
}

export function dateField(reader: Reader): CalendarDate {
  return dateOf(reader, quoted(reader, 'a date in quotes, such as "2027-03-29"'));
}

function dateOf(reader: Reader, { value, span }: Quoted): CalendarDate {
  const match = datePattern.exec(value.trim());
  if (!match) reader.refuse(problems.invalidMoment(`${quote(value)} is not a date.`, span, 'write "2027-03-29"'));
  const [year, month, day] = match.slice(1).map(Number) as [number, number, number];
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1) {
    const suggestion = month > 12 ? "the order is year, month, day" : undefined;
    reader.refuse(problems.invalidMoment(`There is no day ${quote(value)}.`, span, suggestion));
  }
  return { year, month, day };
}

function weekdayOf(key: string): Weekday | undefined {
  return (weekdayWords.indexOf(key) % 7) + 1 || undefined;
}

function secondsOfDay(hours: number, minutes: number, seconds: number): number | undefined {
  const total = (hours * 60 + minutes) * 60 + seconds;
  return minutes < 60 && seconds < 60 && total <= secondsPerDay ? total : undefined;
}

/** As in `Mon-Thu, Sat`. A range may run over the end of the week. */
export function parseWeekdays(reader: Reader): Weekday[] {
  const parseDay = (): Weekday =>
    weekdayOf(reader.eatOnLine(...weekdayWords) ?? "") ?? reader.failOnLine("a weekday, from `Mon` to `Sun`");
  const days = reader.list(() => {
    const first = parseDay();
    const last = reader.eatOnLine("-") ? parseDay() : first;
    return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, offset) => ((first + offset - 1) % 7) + 1);
  });
  return [...new Set(days.flat())].sort();
}

/** Hours and minutes, unlike the colon form of a duration; or a number of hours in parentheses. */
export function parseTimeOfDay(reader: Reader): TimeOfDay {
  const wanted = "a time of day, such as `06:00`";
  const first = reader.peek().span;
  if (!reader.atLineEnd && reader.at("(")) return parseHours(reader);
  const parameters: number[] = [];
  const parsePart = (): number => {
    const { kind, text, parameter, startsLine } = reader.peek();
    if (startsLine || kind !== "number" || !/^\d+$/.test(text)) reader.failOnLine(wanted);
    if (parameter !== undefined) parameters.push(parameter);
    return Number(reader.next().text);
  };
  const hours = parsePart();
  if (!reader.eatOnLine(":")) reader.failOnLine("`:` and the minutes, as in `06:00`");
  const seconds = secondsOfDay(hours, parsePart(), 0);
  const span = reader.spanFrom(first);
  if (seconds === undefined) return reader.refuse(problems.invalidTimeOfDay(span));
  return { value: seconds / 60, parameters, span };
}

function parseHours(reader: Reader): TimeOfDay {
  const { position } = reader;
  const first = reader.next().span;
  const value = parseExpression(reader);
  reader.expect(")");
  const tokens = Array.from({ length: reader.position - position }, (_, back) => reader.peek(-1 - back));
  return { value, parameters: tokens.flatMap(({ parameter }) => parameter ?? []), span: reader.spanFrom(first) };
}
