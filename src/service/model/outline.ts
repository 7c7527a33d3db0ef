import type { Definition, OutlineEntry } from "../document.js";
import { oneLine } from "../passages.js";
import { textAt } from "../spans.js";
import type { Names } from "./names.js";
import { type Block, headOf, type Scan, type Step } from "./steps.js";

/** An entry for each declared name and each section. Under it go its arguments, locals, labels or nodes. */
export function outlineOf(scan: Scan, { homes }: Names): OutlineEntry[] {
  const declared = new Map<Block, Definition[]>();
  for (const [definition, block] of homes) {
    const list = declared.get(block) ?? [];
    declared.set(block, list);
    list.push(definition);
  }
  return scan.blocks.flatMap((block): OutlineEntry | OutlineEntry[] => {
    const head = headOf(scan, block);
    const extent = { start: head.start, end: (scan.steps[block.last] as Step).span.end };
    const entries = (declared.get(block) ?? []).map(
      ({ name, kind, span }): OutlineEntry => ({ name, kind, span, extent: span, children: [] }),
    );
    const [first, ...others] = entries;
    if (block.key === "entity" && others.length > 0) return entries;
    const isNamed = first?.span.start === scan.steps[block.first + 1]?.span.start && block.headLast > block.first;
    if (first && isNamed) return { ...first, extent, children: others };
    return { name: oneLine(textAt(scan.text, head)), kind: "section", span: head, extent, children: entries };
  });
}
