// The list of a model's data files: each that it reads, where its bytes came from, and which are missing.
import { countOf } from "../../source/wording.js";
import { type DataFile, fileFor, nameOf } from "../documents/data.js";
import { byId, type Child, download, element, linkButton, momentText, prose } from "../dom.js";

export interface DataEvents {
  /** The user wants to choose the file that the model knows as `path`. */
  onChoose(path: string): void;
  onRemove(file: DataFile): void;
}

const origins: Record<DataFile["origin"], string> = {
  disk: "follows the disk",
  copy: "a copy, which no longer follows the disk",
  chosen: "your copy",
  link: "from the link",
  example: "from the example",
};

export class DataList {
  readonly #list = byId("data-files");
  readonly #events: DataEvents;

  constructor(events: DataEvents) {
    this.#events = events;
  }

  /** `paths` are those that the model reads. */
  show(paths: readonly string[], files: readonly DataFile[]): void {
    const used = paths.map((path) => fileFor(path, paths, files));
    const unused = files.filter((file) => file.origin === "chosen" && !used.includes(file));
    const hadFocus = this.#list.contains(document.activeElement);
    this.#list.replaceChildren(
      ...paths.map((path, index) => this.#neededRow(path, used[index])),
      ...unused.map((file) => row("unused", file.path, "the model does not read it", this.#removeButton(file))),
    );
    byId("data").hidden = this.#list.children.length === 0;
    if (hadFocus) (this.#list.querySelector("button") ?? byId("run")).focus();
  }

  #neededRow(path: string, file: DataFile | undefined): HTMLElement {
    const choose = (verb: string): HTMLElement =>
      element("button", { ariaLabel: `${verb} ${path}`, onclick: () => this.#events.onChoose(path) }, `${verb}…`);
    const remove = file?.origin === "chosen" ? this.#removeButton(file) : "";
    const bytes = file?.bytes;
    if (!file || !bytes) {
      const reason = file?.problem ?? "choose it, or drop it on the page";
      return row("missing", path, `missing: ${reason}`, choose("Choose"), remove);
    }
    const facts = [
      origins[file.origin] + (file.name === undefined ? "" : ` of ${file.name}`),
      ...(file.savedAt === undefined ? [] : [`saved ${momentText(file.savedAt)}`]),
      countOf(bytes.length, "byte"),
    ];
    const name = linkButton(path, () => download(nameOf(path), bytes), "Download this file");
    return row(file.origin, name, facts.join(", "), choose("Replace"), remove);
  }

  #removeButton(file: DataFile): HTMLElement {
    return element(
      "button",
      { ariaLabel: `Remove ${file.path}`, onclick: () => this.#events.onRemove(file) },
      "Remove",
    );
  }
}

function row(className: string, name: Child, facts: string, ...buttons: Child[]): HTMLElement {
  return element(
    "li",
    { className },
    element("span", {}, name, " ", element("small", {}, ...prose(facts))),
    ...buttons,
  );
}
