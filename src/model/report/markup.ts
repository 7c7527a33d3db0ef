// Safe HTML, and the frames that all parts of the report share.

/** HTML that is safe to place in a page. Only `html` makes it, so a plain string always ends up as text. */
class Markup {
  constructor(readonly source: string) {}
}

export type { Markup };

/** What is false or undefined is left out. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

const references: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return "";
  if (typeof content === "object") return content.map(sourceOf).join("");
  return String(content).replace(/[&<>"]/g, (character) => references[character] as string);
}

/** A line break in the template goes, with the indentation after it. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, index) => part.replace(/\n\s*/g, "") + sourceOf(contents[index])).join(""));
}

export function section(title: string, note: Content, body: Content): Markup {
  return html`<section><h2>${title}</h2>${aside(note)}${body}</section>`;
}

export function aside(text: Content): Content {
  return text !== "" && text !== false && text !== undefined && html`<p class="note">${text}</p>`;
}

export function disclosure(summary: Content, body: Content, { isOpen = false } = {}): Markup {
  return html`<details${isOpen && " open"}><summary>${summary}</summary>${body}</details>`;
}

/** A table that is too wide or too long scrolls by itself, also from the keyboard. */
export function scrollingTable(label: string, head: Content, body: Content): Markup {
  return html`
    <div class="scroll" tabindex="0" role="region" aria-label="${label}">
      <table><thead>${head}</thead><tbody>${body}</tbody></table>
    </div>`;
}

/** Up to `count` of the items that score highest, in their own order. */
export function highest<Item>(items: readonly Item[], count: number, score: (item: Item) => number): Item[] {
  return items
    .map((item, index) => ({ item, index, score: score(item) }))
    .sort((left, right) => right.score - left.score)
    .slice(0, count)
    .sort((left, right) => left.index - right.index)
    .map(({ item }) => item);
}

/** A place across a chart. Charts use attributes and no inline style, so that a page with a strict CSP can hold them. */
export function across(fraction: number): string {
  return `${Number((100 * Math.min(Math.max(fraction || 0, 0), 1)).toFixed(2))}%`;
}
