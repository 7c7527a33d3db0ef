// A macro is text, so a name in it may be a local of one section that uses the macro, and something else in the next.
import type { Definition } from "../document.js";
import { isMacro, type Names } from "./names.js";
import { type Block, isTextDefinition, type Scan } from "./steps.js";

/** Says so if a macro's text and the logic around its uses disagree on what the name of `definition` stands for. */
export function findEntanglement({ steps }: Scan, names: Names, definition: Definition): string | undefined {
  const key = steps[names.bound.indexOf(definition)]?.key;
  const namesakes: { block: Block; index: number }[] = [];
  steps.forEach(({ key: written, keyword, block }, index) => {
    if (written === key && !keyword && block && steps[index + 1]?.key !== "(") namesakes.push({ block, index });
  });
  const involved = new Set(namesakes.map(({ block }) => block).filter(isTextDefinition));
  if (involved.size === 0) return undefined;

  const users = new Map<Block | undefined, Block[]>();
  names.bound.forEach((used, index) => {
    const user = steps[index]?.block;
    if (!used || !user || !isMacro(used)) return;
    const home = names.homes.get(used);
    const list = users.get(home) ?? [];
    users.set(home, list);
    list.push(user);
  });
  for (const block of involved) for (const user of users.get(block) ?? []) involved.add(user);
  const meanings = new Set(namesakes.flatMap(({ block, index }) => (involved.has(block) ? [names.bound[index]] : [])));
  // Only the head in which a macro is used could tell that a word of its text is a node.
  const isDoubtful =
    definition.kind === "node" ? meanings.has(undefined) : meanings.size > 1 && meanings.has(definition);
  if (!isDoubtful) return undefined;
  return `\`${definition.name}\` is also in the text of a macro, where its meaning depends on where the macro is used.`;
}
