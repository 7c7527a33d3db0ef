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
