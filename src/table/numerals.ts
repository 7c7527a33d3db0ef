// The ways in which a number is written in a cell.

export type DecimalMark = "point" | "comma";

/** A numeral's value under each decimal mark with which it makes sense. `1,234` has two, and `12` the same one twice. */
type NumeralReadings = Readonly<Record<DecimalMark, number | undefined>>;

function grammar(decimal: string, group: string): RegExp {
  const thousands = `[1-9]\\d{0,2}(?:(?:${group}\\d{3})+|(?: \\d{3})+|(?:'\\d{3})+)`;
  const lakhs = `[1-9]\\d?(?:${group}\\d\\d)+${group}\\d{3}`;
  const plain = `(?:\\d+(?:${decimal}\\d*)?|${decimal}\\d+)(?:e[+-]?\\d+)?`;
  return new RegExp(`^[+-]?(?:${plain}|(?:${thousands}|${lakhs})(?:${decimal}\\d+)?)$`, "i");
}

const withPoint = /* @__PURE__ */ grammar("\\.", ",");
const withComma = /* @__PURE__ */ grammar(",", "\\.");

/** Room for every digit of the largest double, with separators. It bounds the work of matching. */
const longestNumeral = 500;

/** Undefined if the trimmed `text` is no number at all. */
export function readNumeral(text: string): NumeralReadings | undefined {
  if (text.length > longestNumeral) return undefined;
  const plain = toAscii(text);
  if (/^[+-]?(inf(inity)?|∞)$|^nan$/i.test(plain)) {
    const value = /^n/i.test(plain) ? NaN : plain.startsWith("-") ? -Infinity : Infinity;
    return { point: value, comma: value };
  }
  const point = withPoint.test(plain) ? Number(plain.replace(/[, ']/g, "")) : undefined;
  const comma = withComma.test(plain) ? Number(plain.replace(/[. ']/g, "").replace(",", ".")) : undefined;
  return point === undefined && comma === undefined ? undefined : { point, comma };
}

/** Not by Unicode normalisation, which would make 10² into 102. */
function toAscii(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return text
    .replace(/[\uFF0B-\uFF19]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[\u00A0\u2009\u202F]/g, " ")
    .replaceAll("\u2212", "-")
    .replaceAll("\u2019", "'");
}

/** What spreadsheets and statistics programs put where a value is missing. */
export function isMissingMark(text: string): boolean {
  return /^(#(n\/a|[a-z/0]+[!?]|#+)|n\/?a|null|none)$/i.test(text);
}

/** Completes "`text` ...". */
export function whyNoNumber(text: string): string {
  if (text.length > longestNumeral) return "is too long for a number";
  if (isMissingMark(text)) return "stands for a missing value, and is not a number";
  if (/^\([\d., ]+\)$|^[\d., ]+-$/.test(text))
    return "is not a number; write a negative one with a minus sign in front";
  if (/\d\s*%$/.test(text)) return "is not a number; write a percentage without its sign, or as a fraction";
  if (/^[+-]?[\d.,]+\s+[+-]?[\d.,]+(\s|$)/.test(text)) {
    return "is not one number; separate columns with commas, semicolons or tabs";
  }
  if (/^-?\p{Sc}|^-?[\d.,]+\s*[\p{L}\p{Sc}°]+$/u.test(text)) return "is not a number; leave out the unit";
  return "is not a number";
}
