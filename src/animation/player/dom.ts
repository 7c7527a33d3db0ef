// Elements are built, never parsed from markup, so that whatever comes from a source stays text.

export type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

/** Touches the page only if the text is new. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}
