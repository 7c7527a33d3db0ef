// The frames that all parts of the report share.
import { type Content, html, type Markup } from "./markup.js";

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
