import type { Document, Mention } from "./document.js";
import { askAt } from "./spans.js";

export function mentionAt({ mentions }: Document, offset: number): Mention | undefined {
  return askAt(mentions, offset, (mention) => mention);
}

/** All mentions of what is named at `offset`, with its definition. */
export function referencesAt(document: Document, offset: number): Mention[] {
  const wanted = mentionAt(document, offset)?.definition;
  return document.mentions.filter(({ definition }) => definition === wanted);
}

export function isDefining({ span, definition }: Mention): boolean {
  return span.start === definition.span.start;
}
