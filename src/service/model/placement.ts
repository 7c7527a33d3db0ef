// The layout of a model: the level of each line, and the space before each token.
import type { Phrase } from "../../model/syntax/notes.js";
import type { Placement } from "../layout.js";
import { functions } from "./glossary/functions.js";
import { Reading } from "./reading.js";
import type { Word, WrittenLoop } from "./word.js";

const blockOpeners = ["begin", "{"];
const controls = ["if", "while", "do", ...blockOpeners];
/** At the start of a line, these stand under the statement that they are part of. */
const joints = ["then", "else", "do", "while", "until", "end", "}"];

export function placeModel(text: string): Placement[] {
  const { words, loops } = new Reading(text);
  const depths = indentLoops(depthsOf(words), loops);
  let brackets = 0;
  return words.map((word) => {
    const { span, key, index, opens, block, phrase } = word;
    if (opens) brackets = 0;
    // `Mon-Fri` and `Fitter(1-3)` are ranges.
    const mayBeRange =
      block?.phrase.keyword === "calendar" || (phrase?.keyword === "shift" && phrase === block?.phrase && brackets > 0);
    brackets += key === "(" ? 1 : key === ")" ? -1 : 0;
    return {
      span,
      depth: depths[index] ?? 0,
      closes: closes(word) || key === "end_for",
      space: spaceBetween(words[index - 1], word, { mayBeRange }),
    };
  });
}

function closes({ phrase, key }: Word): boolean {
  return phrase?.kind === "closer" || key === "end" || key === "}";
}

/** The depth of each word's line. */
function depthsOf(words: readonly Word[]): (number | undefined)[] {
  /** Of the line on which each phrase begins. */
  const lineDepths = new Map<Phrase, number>();
  let lineDepth = 0;
  let startsLine = false;
  const depthOf = ({ key, opens, block }: Word, phrase: Phrase): number => {
    const { kind, keyword, parent } = phrase;
    if (!opens) {
      const isJoint = kind === "statement" && controls.includes(keyword) && joints.includes(key);
      return (lineDepths.get(phrase) ?? lineDepth) + (isJoint ? 0 : 1);
    }
    if (!parent) return block?.outer ? 1 : 0;
    const isArm =
      parent.kind === "routing line" || (parent.kind === "statement" && !blockOpeners.includes(parent.keyword));
    const isLevel =
      kind === "closer" ||
      (kind === "heading" && parent.keyword !== "macro") ||
      (isArm && blockOpeners.includes(keyword));
    return (lineDepths.get(parent) ?? lineDepth) + (isLevel ? 0 : 1);
  };
  const depths = words.map((word) => {
    startsLine ||= word.token.startsLine;
    if (!word.phrase) return undefined;
    if (startsLine) lineDepth = depthOf(word, word.phrase);
    if (word.opens) lineDepths.set(word.phrase, lineDepth);
    startsLine = false;
    return lineDepth;
  });
  // An empty macro goes with what follows it, as a comment does.
  for (let index = words.length - 2; index >= 0; index--) {
    const next = words[index + 1] as Word;
    depths[index] ??= (depths[index + 1] ?? 0) + (closes(next) && next.token.startsLine ? 1 : 0);
  }
  return depths;
}

/** The head of a `for` stands where its first line would without it, and so does its closer. */
function indentLoops(depths: readonly (number | undefined)[], loops: readonly WrittenLoop[]): (number | undefined)[] {
  const indented = [...depths];
  for (const { first, headLast, last, isClosed } of loops) {
    for (let index = headLast + 1; index <= last; index++) indented[index] = (indented[index] ?? 0) + 1;
    if (isClosed) indented[last] = indented[first];
  }
  return indented;
}

function spaceBetween(
  previous: Word | undefined,
  word: Word,
  { mayBeRange }: { mayBeRange: boolean },
): Placement["space"] {
  if (!previous) return "none";
  // The text of a parameter is shown in results as it was written.
  if (isSetting(previous) && isSetting(word)) return "verbatim";
  if (word.isJoined) return "none";
  // `2: first` and `2:first` are different times.
  if (isTight(previous) || isTight(word)) return "any";
  if (previous.key === "(" || previous.key === "[" || word.key === ")" || word.key === "]" || word.key === ",")
    return "none";
  if (previous.key === ",") return "one";
  if (mayBeRange) return "any";
  if (isSign(previous)) return word.isKeyword ? "one" : "none";
  if (word.key === "[") return "none";
  if (word.key === "(" && previous.template && !previous.isInArithmetic) return "any";
  if (word.key !== "(" || previous.token.kind !== "word" || previous.isKeyword) return "one";
  return previous.notes?.referents[previous.position] === "function" && functions.has(previous.key) ? "none" : "any";
}

/** At the start of a macro's text, it is taken for one whatever stands before the uses. */
function isSign({ key, role, isText, opens }: Word): boolean {
  return (key === "-" || key === "+") && (role === "sign" || (isText && opens));
}

function isTight({ key, token }: Word): boolean {
  return key === ":" || key === "." || token.kind === "invalid";
}

function isSetting({ isText, block }: Word): boolean {
  return isText && block?.phrase.keyword !== "macro";
}
