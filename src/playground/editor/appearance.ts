// The colours are those of styles/page.css, and so follow the system's light or dark.
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "syntax-keyword" },
  { tag: [tags.labelName, tags.controlKeyword], class: "syntax-label" },
  { tag: tags.atom, class: "syntax-symbol" },
  { tag: [tags.number, tags.bool], class: "syntax-number" },
  { tag: tags.string, class: "syntax-string" },
  { tag: tags.comment, class: "syntax-comment" },
  { tag: [tags.macroName, tags.function(tags.variableName)], class: "syntax-function" },
  { tag: [tags.className, tags.function(tags.definition(tags.variableName))], class: "syntax-name" },
]);

const theme = EditorView.theme({
  "&": { height: "100%" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
  ".cm-content": { padding: "12px 0", caretColor: "var(--text)" },
  ".cm-gutters": { background: "var(--surface)", color: "var(--muted)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "3.2em", padding: "0 10px 0 4px" },
  ".cm-activeLine": { background: "none" },
  "&.cm-focused .cm-activeLine": { background: "var(--wash)" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--line)" },
  ".cm-tooltip": {
    maxWidth: "min(28rem, 92vw)",
    overflow: "hidden",
    border: "1px solid var(--line)",
    borderRadius: "8px",
    background: "var(--surface)",
    boxShadow: "0 6px 20px rgb(0 0 0 / 18%)",
  },
  ".cm-diagnostic, .explanation": { margin: "0", padding: "8px 12px", fontFamily: "var(--sans)" },
  ".explanation p, .explanation pre": { margin: "0", whiteSpace: "pre-wrap" },
  ".explanation pre": { fontFamily: "var(--mono)", fontSize: "0.92em" },
  ".explanation > * + *": { marginTop: "6px" },
  ".cm-tooltip.cm-tooltip-autocomplete": { overflow: "visible" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { maxWidth: "100%", borderRadius: "8px", fontFamily: "var(--mono)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "3px 10px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": { background: "var(--line)", color: "var(--text)" },
  ".cm-completionDetail": { color: "var(--muted)", fontStyle: "normal" },
  ".cm-tooltip.cm-completionInfo": { padding: "0", whiteSpace: "normal" },
  ".cm-diagnosticAction": { margin: "6px 6px 0 0", display: "block", background: "var(--line)", color: "var(--text)" },
  ".cm-diagnostic-error": { borderLeft: "3px solid var(--error)" },
  ".cm-diagnostic-warning": { borderLeft: "3px solid var(--warning)" },
});

/** What the editor and the view of the generated code have in common. */
export function appearance(label: string): Extension {
  return [
    theme,
    lineNumbers(),
    highlightSpecialChars(),
    syntaxHighlighting(colours),
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
}
