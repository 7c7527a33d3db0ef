// Reads the names of the macros from the type of a literal source, so that TypeScript knows `compile(...).macros.Name`
// to be there even under `noUncheckedIndexedAccess`. A name that it misses still has the index signature's type.

type Blank = " " | "\t";

/** The names that follow `macro` at the start of a line: the first 500, since TypeScript bounds recursion. */
export type MacroNames<Source> = Source extends string
  ? NamesAfter<"macro" | "Macro" | "MACRO", `\n${Source}\n`>
  : never;

type NamesAfter<Keyword extends string, Text> = Keyword extends unknown ? Scan<Keyword, Text> : never;

type Scan<Keyword extends string, Text, Names = never, Seen extends 0[] = []> = Seen["length"] extends 500
  ? Names
  : Text extends `${infer Before}${Keyword} ${infer Line}\n${infer Rest}`
    ? Scan<Keyword, `\n${Rest}`, Names | (StartsLine<Before> extends true ? FirstWord<Line> : never), [...Seen, 0]>
    : Names;

type StartsLine<Before> = Before extends `${string}\n`
  ? true
  : Before extends `${infer Shorter} `
    ? StartsLine<Shorter>
    : Before extends `${infer Shorter}\t`
      ? StartsLine<Shorter>
      : false;

type FirstWord<Line, Word extends string = ""> = Line extends `${infer Next}${infer Rest}`
  ? Next extends Blank | "(" | "#" | "/" | "\r"
    ? Word extends ""
      ? FirstWord<Rest>
      : Word
    : FirstWord<Rest, `${Word}${Next}`>
  : Word;
