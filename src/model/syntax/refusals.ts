// What ProModel has and mexec does not, by the words that somebody would write for it.
import type { Problem } from "../../source/problem.js";
import type { Span } from "../../source/source-file.js";
import { unsupported } from "./problems.js";

interface Refusal {
  readonly words: RegExp;
  readonly what: string;
  readonly suggestion: string;
}

const tanks: Refusal = {
  words: /^tanks?$/,
  what: "A tank",
  suggestion: "keep its level in a real variable, and change that in steps of time",
};

const declarations: readonly Refusal[] = [
  tanks,
  {
    words: /^(merge|merge_model|submodel|include)$/,
    what: "Model merging",
    suggestion: "put the parts in one file, and repeat like parts with `for`",
  },
  {
    words: /^(batch|batch_?means?)$/,
    what: "The method of batch means",
    suggestion: "run independent replications, each with a `warmup`",
  },
];

/** The subroutines and arrays of ProModel's submodel for tanks. */
const tankNames =
  /^tank_(fill|empty|transfer(upto|downto)?|set(level|state)|prep|godown(sched)?|dooperation|select(in|out)put|updatestats|inc|dec|(rise|fall)trigger|(free)?cap|rate|level|state|product|statistics)$/;

function refusal({ what, suggestion }: Omit<Refusal, "words">, span: Span): Problem {
  return { ...unsupported(what, span), suggestion };
}

interface Word {
  readonly key: string;
  readonly span: Span;
}

/** For a word that begins no declaration. */
export function refusedDeclaration({ key, span }: Word): Problem | undefined {
  const found = declarations.find(({ words }) => words.test(key));
  return found && refusal(found, span);
}

/** For a name that the model does not declare. */
export function refusedName({ key, span }: Word): Problem | undefined {
  return tankNames.test(key) ? tank(span) : undefined;
}

export function tank(span: Span): Problem {
  return refusal(tanks, span);
}

export function calendarFile(span: Span): Problem {
  const suggestion = "write its hours as the `work` and `break` rows of a `calendar`";
  return refusal({ what: "A calendar file", suggestion }, span);
}
