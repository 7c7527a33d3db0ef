// Recognises the listing's own words, in any case, and with accents present, left out or lost.

import { refuse } from "../../../source/problem.js";
import * as problems from "../problems.js";
import type { Cell } from "./line.js";

/** Spellings with `|` between them, each with its accents. The first is the one that messages use. */
export type Phrases = string;

const patterns = new Map<Phrases, RegExp>();

function patternOf(phrases: Phrases): RegExp {
  const known = patterns.get(phrases);
  if (known) return known;
  const spellings = phrases.split("|").sort((left, right) => right.length - left.length);
  const source = spellings.map((spelling) =>
    spelling
      .replace(/[.()?*]/g, "\\$&")
      .replace(/[^ -~]/g, (letter) => `[${letter}${letter.normalize("NFD")[0]} ?\uFFFD]?`),
  );
  const pattern = new RegExp(`^(?:${source.join("|")})(?= |$)`, "i");
  patterns.set(phrases, pattern);
  return pattern;
}

/** The length of the phrase that `text` starts with, or 0. */
export function phraseLength(text: string, phrases: Phrases): number {
  return patternOf(phrases).exec(text)?.[0].length ?? 0;
}

export function says({ text }: Cell, phrases: Phrases): boolean {
  const plain = text.normalize().replace(/\s+/g, " ");
  return plain === "" ? phrases.split("|").includes("") : phraseLength(plain, phrases) === plain.length;
}

export function firstPhrase(phrases: Phrases): string {
  return phrases.split("|")[0] as string;
}

export type Choices<Meaning extends string> = Readonly<Record<Meaning, Phrases>>;

export function meaningOf<Meaning extends string>(cell: Cell, choices: Choices<Meaning>): Meaning | undefined {
  return (Object.keys(choices) as Meaning[]).find((meaning) => says(cell, choices[meaning]));
}

/** What a cell means. Anything but the `choices` is refused, as an unknown `noun`. */
export function choose<Meaning extends string>(cell: Cell, noun: string, choices: Choices<Meaning>): Meaning {
  const meaning = meaningOf(cell, choices);
  if (meaning !== undefined) return meaning;
  return refuse(problems.unknownValue(cell, noun, Object.values<Phrases>(choices).map(firstPhrase)));
}

/** An empty cell is a no. */
export function isYes(cell: Cell): boolean {
  return choose(cell, "answer", { yes: "Yes|Sí|Y|True", no: "No|N|False|" }) === "yes";
}
