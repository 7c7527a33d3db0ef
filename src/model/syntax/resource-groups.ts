// Finds the macros that are resource groups: lists of resources, joined by AND or OR. They get pooled figures.
import type { ResourceGroup } from "../runtime/plant/simulation.js";
import type { Expanded } from "./expand.js";
import type { Token } from "./token.js";
import type { Declaration } from "./tree.js";

const punctuation = new Set(["(", ")", ",", "+", "-", "*", "/"]);

export function findResourceGroups({ macros }: Expanded, declarations: readonly Declaration[]): ResourceGroup[] {
  const resources = new Map<string, string>();
  const quantities = new Set<string>();
  for (const node of declarations) {
    if (node.kind === "resource") resources.set(node.name.key, node.name.text);
    if (node.kind === "variable" || node.kind === "attribute") quantities.add(node.name.key);
  }

  /** The resources and the ANDs and ORs of each macro's whole text; undefined if it holds anything that no list does. */
  const contents = new Map<string, Set<string> | undefined>();
  function contentsOf(key: string, tokens: readonly Token[]): Set<string> | undefined {
    if (contents.has(key)) return contents.get(key);
    contents.set(key, undefined);
    const found = new Set<string>();
    for (const token of tokens) {
      const inner = token.kind === "word" ? macros.get(token.key) : undefined;
      const words = inner ? contentsOf(token.key, inner.tokens) : wordsOf(token);
      if (!words) return undefined;
      for (const word of words) found.add(word);
    }
    contents.set(key, found);
    return found;
  }
  function wordsOf({ kind, key }: Token): string[] | undefined {
    if (kind === "string") return undefined;
    if (resources.has(key) || key === "and" || key === "or") return [key];
    return kind === "number" || punctuation.has(key) || quantities.has(key) ? [] : undefined;
  }

  return [...macros].flatMap(([key, { macro, tokens }]) => {
    const words = contentsOf(key, tokens);
    const members = [...(words ?? [])].flatMap((word) => resources.get(word) ?? []);
    return members.length > 0 && (words?.has("and") || words?.has("or")) ? { name: macro.name.text, members } : [];
  });
}
