// Constructs that are parsed, but that nothing lowers yet. Each is an error, so that none is silently ignored.
// Building a construct deletes its line.
import type { ProblemLog } from "../../source/problem.js";
import { unsupported } from "../syntax/problems.js";
import type { Place } from "../syntax/token.js";
import type { Declaration } from "../syntax/tree.js";
import { type AnyNode, walk } from "../syntax/walk.js";

type Part = Place | { readonly span: Place } | undefined | false;

interface Pending {
  readonly kind: AnyNode["kind"];
  readonly what: string;
  /** The part of a node that is not supported, if it has one. */
  readonly find: (node: never, declared: ReadonlyMap<string, Declaration["kind"]>) => Part;
}

function row<Kind extends AnyNode["kind"]>(
  kind: Kind,
  what: string,
  find: (node: AnyNode & { kind: Kind }, declared: ReadonlyMap<string, Declaration["kind"]>) => Part = (node) =>
    node.span,
): Pending {
  return { kind, what, find };
}

const pending: readonly Pending[] = [
  // Arrival cycles and files
  row("arrival file", "A file of `arrivals`"),

  // Giving up, and other rules beyond ProModel's

  // Spreadsheets and streams
  row("import", "`import`"),
  row("export", "`export`"),
  row("array", "`keep`", (node) => node.keep),
  row("stream", "The `reset` of a stream", (node) => node.reset),
];

const byKind = new Map(pending.map(({ kind }) => [kind, pending.filter((other) => other.kind === kind)]));

export function refusePending(declarations: readonly Declaration[], log: ProblemLog): void {
  const declared = new Map(
    declarations.flatMap((node) => ("name" in node ? [[node.name.key, node.kind] as const] : [])),
  );
  // The entities of one line share their clauses.
  const reported = new Set<Part>();
  walk(declarations, (node) => {
    for (const { what, find } of byKind.get(node.kind) ?? []) {
      const part = find(node as never, declared);
      if (!part || reported.has(part)) continue;
      reported.add(part);
      log.report(unsupported(what, "span" in part ? part.span : part));
    }
  });
}
