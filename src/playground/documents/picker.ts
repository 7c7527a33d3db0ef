// The menu of all that can be opened.
import { countOf } from "../../source/wording.js";
import { byId, element, momentText } from "../dom.js";
import type { Draft } from "./drafts.js";
import { examples, templates } from "./gallery.js";
import type { Sheet } from "./sheet.js";

/** `file`, `example:NAME`, `draft:ID`, or the fragment of a link. */
export type Place = string;

export interface Offers {
  readonly fileName: string | undefined;
  readonly link: { readonly place: Place; readonly name: string } | undefined;
  readonly drafts: readonly Draft[];
}

const longestExcerpt = 40;

export function fillPicker({ fileName, link, drafts }: Offers, chosen: Place): void {
  const fromGallery = ({ name }: Sheet) => new Option(name, `example:${name}`);
  const groups = {
    File: fileName === undefined ? [] : [new Option(fileName, "file")],
    Link: link ? [new Option(`${link.name}, from a link`, link.place)] : [],
    "Your drafts": drafts.map((draft) => new Option(describeDraft(draft, drafts), `draft:${draft.id}`)),
    "Macro examples": examples.filter(({ language }) => language === "macro").map(fromGallery),
    "Model examples": examples.filter(({ language }) => language === "model").map(fromGallery),
    New: templates.map(fromGallery),
  };
  const filled = Object.entries(groups).filter(([, options]) => options.length > 0);
  const picker = byId<HTMLSelectElement>("picker");
  picker.replaceChildren(...filled.map(([label, options]) => element("optgroup", { label }, ...options)));
  picker.value = chosen;
  picker.title = picker.selectedOptions[0]?.text ?? "";
}

/** Drafts of one name are told apart by what each has of its own: a line, or else its data files, or else its length. */
function describeDraft(draft: Draft, drafts: readonly Draft[]): string {
  const heading = `${draft.name}, edited ${momentText(draft.editedAt)}`;
  const namesakes = drafts.filter((other) => other !== draft && other.name === draft.name);
  if (namesakes.length === 0) return heading;
  const common = new Set(namesakes.flatMap(linesOf));
  const lines = linesOf(draft);
  const chosen = draft.files.flatMap(({ origin, name, path }) => (origin === "chosen" ? (name ?? path) : []));
  const own =
    lines.find((line) => line !== "" && !common.has(line)) ?? (chosen.join(", ") || countOf(lines.length, "line"));
  return `${heading}: ${own.length > longestExcerpt ? `${own.slice(0, longestExcerpt)}…` : own}`;
}

function linesOf({ text }: Draft): string[] {
  return text.split("\n").map((line) => line.trim());
}
