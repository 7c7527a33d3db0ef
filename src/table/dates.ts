// The ways in which a date, with or without a time, is written in a cell.

export type DateOrder = "day" | "month";

/** Milliseconds since 1970 for each order, by what comes first, in which the text is a date. Neither, for 31 February. */
type DateReadings = Readonly<Record<DateOrder, number | undefined>>;

const months = "january february march april may june july august september october november december";

const weekday = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const timeOfDay = /(?:t|,? (?:at )?)(\d\d?)(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)?| ?([ap]m))$/;
const timeZone = /(?<=:\d\d(?:[.,]\d{1,9})?) ?(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?)$/;

const longestDate = 60;

/** Undefined if the trimmed `text` does not have the shape of a date. */
export function readDate(text: string): DateReadings | "zoned" | undefined {
  if (text.length > longestDate) return undefined;
  const folded = text.toLowerCase().replace(/\s+/g, " ").replace(weekday, "");
  const local = folded.replace(timeZone, "");
  const time = timeOfDay.exec(local);
  const days = readDay(time ? local.slice(0, time.index) : local);
  if (!days) return undefined;
  if (local !== folded) return "zoned";
  const offset = time ? sinceMidnight(time) : 0;
  const at = (day: number | undefined): number | undefined =>
    day === undefined || offset === undefined ? undefined : day + offset;
  return { day: at(days.day), month: at(days.month) };
}

/** The milliseconds since midnight of a time with AM or PM. Without those, `8:30` may be a duration. */
export function readTimeOfDay(text: string): number | undefined {
  if (text.length > longestDate || !/m\.?$/i.test(text)) return undefined;
  const time = timeOfDay.exec(
    ` ${text
      .toLowerCase()
      .replace(/\s+/g, " ")
      .replace(/([ap])\.m\.?$/, "$1m")}`,
  );
  return time?.index === 0 ? sinceMidnight(time) : undefined;
}

function readDay(text: string): DateReadings | undefined {
  const certain = (year = "", month = "", day = ""): DateReadings => {
    const start = startOfDay(year, month, day);
    return { day: start, month: start };
  };
  let parts = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text);
  if (parts) return certain(parts[1], parts[3], parts[4]);
  // Those who write dots put the day first.
  parts = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4}|\d\d)$/.exec(text);
  if (parts) return certain(parts[3], parts[2], parts[1]);
  // With dashes and a short year, as in 27-03-01, even the year's place is in doubt.
  parts = /^(\d\d?)\/(\d\d?)\/(\d{4}|\d\d)$/.exec(text) ?? /^(\d\d?)-(\d\d?)-(\d{4})$/.exec(text);
  if (parts) {
    const [, first = "", second = "", year = ""] = parts;
    return { day: startOfDay(year, second, first), month: startOfDay(year, first, second) };
  }
  const named =
    /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-]?(?<name>[a-z]{3,})\.?,?[ /-]?(?<year>\d{4}|\d\d)$/.exec(text) ??
    /^(?<name>[a-z]{3,})\.?[ -](?<day>\d\d?)(?:st|nd|rd|th)?(?:, ?|[ -])(?<year>\d{4}|\d\d)$/.exec(text);
  const { day, name, year } = named?.groups ?? {};
  const month = name ? months.split(" ").findIndex((full) => full.startsWith(name)) + 1 : 0;
  return month > 0 ? certain(year, String(month), day) : undefined;
}

/** A year of two digits is one from 1970 to 2069. */
function startOfDay(year: string, month: string, day: string): number | undefined {
  const century = year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900;
  const date = new Date(0);
  date.setUTCFullYear(century + Number(year), Number(month) - 1, Number(day));
  return date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day) ? date.getTime() : undefined;
}

function sinceMidnight([, hourText, minuteText = "0", secondText = "0", late, bare]: RegExpExecArray):
  | number
  | undefined {
  const half = late ?? bare;
  const [hour, minute, second] = [Number(hourText), Number(minuteText), Number(secondText.replace(",", "."))];
  if (minute > 59 || second >= 60 || (half && (hour < 1 || hour > 12))) return undefined;
  const hours = half ? (hour % 12) + (half === "pm" ? 12 : 0) : hour;
  const milliseconds = Math.round(1000 * (3600 * hours + 60 * minute + second));
  return milliseconds <= 86_400_000 ? milliseconds : undefined;
}
