// What comes into the page from outside: files that are chosen or dropped, and pasted text that needs a sheet of its own.
import { holdsModel, isListing } from "../../model/listing/detect.js";
import { isWorkbook } from "../../model/runtime/kernel/tables.js";
import type { LanguageName } from "../../service/document.js";
import { decode } from "../../source/decode.js";
import { unreadableFile } from "../../source/readable.js";
import { SourceFile } from "../../source/source-file.js";
import { countOf } from "../../source/wording.js";
import { byId } from "../dom.js";
import { limits, type Source } from "../protocol.js";
import type { Notices } from "../views/notices.js";
import { type DataFile, nameOf, newKey } from "./data.js";
import type { Desk } from "./desk.js";
import { languageNouns } from "./recognise.js";
import { newSheet } from "./sheet.js";

type ChosenFile = DataFile & { readonly bytes: Uint8Array };

export class Intake {
  readonly #chooser = byId<HTMLInputElement>("chooser");
  readonly #desk: Desk;
  readonly #notices: Notices;

  constructor(desk: Desk, notices: Notices) {
    this.#desk = desk;
    this.#notices = notices;
    byId("open").onclick = () => this.choose();
    // These come before the editor's, which would insert a file's text.
    for (const type of ["dragover", "drop"] as const) addEventListener(type, (event) => this.#drag(event), true);
    addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  }

  /** Asks for the file that the model knows as `path`, or else for any files. */
  choose(path?: string): void {
    this.#chooser.multiple = path === undefined;
    this.#chooser.onchange = () => {
      const files = [...(this.#chooser.files ?? [])];
      // Choosing the same file again, once it has changed, must count too.
      this.#chooser.value = "";
      void this.#take(files, path);
    };
    this.#chooser.click();
  }

  openText(language: LanguageName, text: string): void {
    const isList = isListing(text);
    const name = isList ? "listing.txt" : language === "model" ? "untitled.sim" : "untitled.hmd";
    this.#desk.adopt(newSheet({ language, name, text }));
    const length = isList ? " It cannot state the length of its run, so that is set to 8 hr." : "";
    this.#notices.tell(
      `That is ${isList ? "a listing" : languageNouns[language]}, so it is now a draft of its own.${length}`,
    );
  }

  #drag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") void this.#take([...event.dataTransfer.files]);
  }

  /** A source opens as a new draft, and the other files are its data. Either all are taken, or none. */
  async #take(chosen: readonly File[], path?: string): Promise<void> {
    if (chosen.length === 0) return;
    try {
      const files = await Promise.all(chosen.map((file) => read(file, path)));
      const sources = files.map((file) => (path === undefined ? sourceIn(file) : undefined));
      const [source, second] = sources.filter((each) => each !== undefined);
      const data = files.filter((_, index) => !sources[index]);
      if (source && second) throw new Error(`${source.name} and ${second.name} are both sources. Open one at a time.`);
      if (data[0] && (source ?? this.#desk.sheet).language !== "model") {
        throw new Error(
          `${data[0].path} is no .hmd file, model or listing. If it is data, first open the model that reads it.`,
        );
      }
      if (source) this.#desk.adopt(newSheet(source, data));
      else this.#add(data);
    } catch (error) {
      this.#notices.warn((error as Error).message);
    }
  }

  #add(data: readonly DataFile[]): void {
    const isReplaced = (old: DataFile): boolean =>
      old.origin === "chosen" && data.some(({ path }) => path === old.path);
    this.#notices.tell("The page keeps a copy. If you change a file, choose it or drop it again.");
    this.#desk.edit({ files: [...this.#desk.sheet.files.filter((old) => !isReplaced(old)), ...data] });
  }
}

/** @throws {Error} with a message for the user. */
async function read(file: File, path = file.name): Promise<ChosenFile> {
  const { name, size, lastModified: savedAt } = file;
  if (size > limits.dataFileBytes) {
    throw new Error(`${name} is larger than the limit of ${countOf(limits.dataFileBytes, "byte")}.`);
  }
  if (isWorkbook(name) !== isWorkbook(path)) {
    throw new Error(`The model reads ${path} as ${isWorkbook(path) ? "a workbook" : "text"}, which ${name} is not.`);
  }
  const buffer = await file.arrayBuffer().catch(() => undefined);
  if (!buffer) throw new Error(`${name} cannot be read. If it is a folder, take the files that are in it.`);
  const ownName = name === nameOf(path) ? undefined : name;
  return { path, name: ownName, savedAt, origin: "chosen", key: newKey(), bytes: new Uint8Array(buffer) };
}

/** Undefined for a data file. @throws {Error} with a message for the user. */
function sourceIn({ path: name, bytes }: ChosenFile): Source | undefined {
  if (!/\.(hmd|sim|txt)$/i.test(name)) return undefined;
  const file = new SourceFile(decode(bytes));
  const language = holdsModel(name, file.text) ? "model" : /\.hmd(\.txt)?$/i.test(name) ? "macro" : undefined;
  const problem = language && unreadableFile(file);
  if (problem) throw new Error(`${name} cannot be opened. ${problem.message}`);
  return language && { language, name, text: file.text };
}
