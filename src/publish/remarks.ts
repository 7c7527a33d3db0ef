// The comments of a model that explain its page.
import { foldName } from "../model/runtime/kernel/names.js";
import { tokenize } from "../model/syntax/lexer.js";
import { commentOn } from "../service/comments.js";

export class Remarks {
  /** The first paragraph of the comment at the top, if a blank line sets that apart from the model. */
  readonly introduction: string;
  readonly onMeasures: [measure: string, remark: string][] = [];
  readonly #byDeclaration = new Map<string, string>();

  constructor(text: string) {
    const tokens = tokenize(text);
    const opening = text.slice(0, tokens[0]?.span.start);
    const end = /(?<=\S[ \t]*\n)[ \t]*\n/.exec(opening)?.index ?? 0;
    const [paragraph = ""] = commentOn(text, { lead: { start: 0, end }, head: { start: end, end } }).split("\n\n");
    this.introduction = oneLine(paragraph);

    const starts = tokens.flatMap(({ startsLine }, index) => (startsLine ? index : []));
    for (const [line, first] of starts.entries()) {
      const [keyword, name] = tokens.slice(first, first + 2);
      const last = tokens[(starts[line + 1] ?? 0) - 1];
      if (!(keyword && name && last && /^(parameter|scenario|measure)$/.test(keyword.key))) continue;
      const lead = { start: tokens[first - 1]?.span.end ?? 0, end: keyword.span.start };
      const head = { start: keyword.span.start, end: last.span.end };
      const remark = oneLine(commentOn(text, { lead, head }));
      if (keyword.key === "measure") this.onMeasures.push([name.text, remark]);
      else this.#byDeclaration.set(`${keyword.key} ${name.key}`, remark);
    }
  }

  /** The comment right above a declaration, or behind it. */
  on(keyword: "parameter" | "scenario", name: string): string {
    return this.#byDeclaration.get(`${keyword} ${foldName(name)}`) ?? "";
  }
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, " ");
}
