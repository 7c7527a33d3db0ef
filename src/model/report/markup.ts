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

const longestUnbroken = 12;

/** Lets a long name wrap after its underscores and dots, and not just anywhere. */
export function wrappable(name: string): Content {
  if (name.length <= longestUnbroken) return name;
  return name.split(/(?<=[_.])(?=\p{L})/u).map((part, index) => [index > 0 && html`<wbr>`, part]);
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

interface WideTable<Column> {
  readonly label: string;
  /** Beside the names of the rows. */
  readonly columns: readonly Column[];
  /** How many of them fit across a sheet of A4. */
  readonly perSheet: number;
  /** Makes a table of some of the columns, with the names of all the rows. */
  readonly build: (columns: readonly Column[]) => [head: Content, body: Content];
}

/** Paper does not scroll, so a table of too many columns is printed in parts, one below the other. */
export function wideTable<Column>({ label, columns, perSheet, build }: WideTable<Column>): Markup {
  const whole = scrollingTable(label, ...build(columns));
  const count = Math.ceil(columns.length / perSheet);
  if (count <= 1) return whole;
  const edge = (part: number): number => Math.ceil((part * columns.length) / count);
  const parts = Array.from({ length: count }, (_, part) => {
    const [head, body] = build(columns.slice(edge(part), edge(part + 1)));
    return html`<div class="scroll"><table><thead>${head}</thead><tbody>${body}</tbody></table></div>`;
  });
  return html`<div class="on-screen">${whole}</div><div class="on-paper">${parts}</div>`;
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
