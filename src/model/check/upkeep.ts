import type * as ir from "../ir.js";
import type { Checking, Section } from "./section.js";

/** Logic is lowered with all the bookkeeping that it could need. This finds what no part of the model ever reads. */
export function needlessUpkeep({ sections, shared }: Checking): Set<ir.Helper> {
  const mayMoveTwice = ({ uses, subroutine, traits }: Section): boolean =>
    (uses.has("move") || uses.has("travel")) &&
    (subroutine !== undefined || traits.has("jumps") || traits.has("loops") || traits.has("notesMoves"));
  const readers: readonly (readonly [ir.Helper, (section: Section) => boolean])[] = [
    ["beginThread", ({ traits }) => traits.has("asksForThread")],
    ["setWaitsOnResults", ({ traits }) => traits.has("dropsResults")],
    ["noteMove", mayMoveTwice],
    ["forgetMoves", mayMoveTwice],
    [
      "expectLeftovers",
      ({ uses }) => uses.has("assemble") || ["join", "load", "send"].some((rule) => shared.has(`docks ${rule}`)),
    ],
    ["countContents", ({ traits }) => traits.has("asksForContents")],
  ];
  return new Set(readers.flatMap(([helper, reads]) => (sections.some(reads) ? [] : helper)));
}
