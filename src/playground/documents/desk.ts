// Which sheet is open, and where it came from. Examples, links and the named file never change: the first edit of
// one makes a new draft. So nothing that is opened can take the place of text that was kept.
import { byId, element } from "../dom.js";
import type { Notices } from "../views/notices.js";
import { type Draft, Drafts, newDraftId } from "./drafts.js";
import { examples, templates, welcome } from "./gallery.js";
import { readLink, writeLink } from "./link.js";
import { type Settings, type Sheet, toSettings, toSheet } from "./sheet.js";

/** `file`, `example:NAME`, `draft:ID`, or the fragment of a link. */
type Place = string;

/** `mexec playground FILE` puts this in the page. On a static host there is no file to ask for. */
const fileAddress = document.querySelector<HTMLMetaElement>('meta[name="mexec-file"]')?.content;

const saveMilliseconds = 400;
const storageWarning =
  "The browser's storage is full or switched off, so your text will not outlast this page. Download it, or copy a link.";

export class Desk {
  readonly #picker = byId<HTMLSelectElement>("picker");
  readonly #deleteButton = byId("delete");
  readonly #drafts = new Drafts();
  readonly #notices: Notices;
  readonly #onOpen: (sheet: Sheet) => void;
  #place: Place = "";
  #sheet: Sheet = { language: "macro", name: "", text: "", settings: {} };
  /** The open draft's text as this page last read or wrote it. */
  #keptText = "";
  #fileName: string | undefined;
  #link: { readonly place: Place; readonly name: string } | undefined;
  #saveTimer: ReturnType<typeof setTimeout> | undefined;
  /** Counts the wishes to open something, so that a slow one gives way to a later one. */
  #openings = 0;

  constructor(notices: Notices, onOpen: (sheet: Sheet) => void) {
    this.#notices = notices;
    this.#onOpen = onOpen;
    this.#picker.onchange = () => void this.#openFirstOf([this.#picker.value]);
    this.#deleteButton.onclick = () => void this.#deleteDraft();
    addEventListener("hashchange", () => void this.restore());
    addEventListener("storage", () => this.#fillPicker());
    document.addEventListener("visibilitychange", () => this.#save());
    addEventListener("beforeunload", (event) => {
      this.#save();
      if (!this.#drafts.areAllStored) event.preventDefault();
    });
  }

  get sheet(): Sheet {
    return this.#sheet;
  }

  /** Opens the link in the address, or else what this tab had before a reload, the named file, or the latest draft. */
  async restore(): Promise<void> {
    const { place, settings, fileName } = Object(history.state) as Record<string, unknown>;
    const isFirst = this.#place === "";
    const link = location.hash;
    // From here on, a save may write to this entry of the history.
    history.replaceState(Object(history.state), "");
    if (fileAddress && isFirst) this.#fileName = (await fetchFile(fileAddress).catch(() => undefined))?.name ?? "file";
    // A server that was started again with another file is meant to show that file.
    const isReturn = typeof place === "string" && fileName === this.#fileName;
    const places = [...(isReturn ? [place] : link ? [link] : []), ...(isFirst ? this.#fallbacks() : [])];
    await this.#openFirstOf(places, isReturn ? toSettings(settings) : undefined);
  }

  edit(text: string): void {
    this.#openings++;
    this.#sheet = { ...this.#sheet, text };
    this.#saveSoon();
  }

  adjust(settings: Settings): void {
    this.#sheet = { ...this.#sheet, settings };
    this.#saveSoon();
  }

  async copyLink(): Promise<void> {
    const address = new URL(await writeLink(this.#sheet), location.href).href;
    try {
      await navigator.clipboard.writeText(address);
      this.#notices.tell("The link is copied. It carries the text and the settings.");
    } catch {
      this.#notices.offer("Copy this link:", address);
    }
  }

  #fallbacks(): Place[] {
    const [latest] = this.#drafts.list();
    return [...(fileAddress ? ["file"] : []), ...(latest ? [`draft:${latest.id}`] : []), `example:${welcome}`];
  }

  /** `settings` are for the first of the places. If none can be opened, what is open stays. */
  async #openFirstOf(places: readonly Place[], settings?: Settings): Promise<void> {
    const opening = ++this.#openings;
    this.#notices.dismiss();
    this.#save();
    for (const place of places) {
      const sheet = await this.#read(place).catch((error: Error) => this.#notices.warn(error.message));
      if (opening !== this.#openings) return;
      if (!sheet) continue;
      this.#save();
      this.#place = place;
      this.#sheet = settings && place === places[0] ? { ...sheet, settings } : sheet;
      this.#keptText = sheet.text;
      this.#onOpen(this.#sheet);
      break;
    }
    this.#showPlace();
  }

  async #read(place: Place): Promise<Sheet | undefined> {
    if (place === "file") return fileAddress === undefined ? undefined : fetchFile(fileAddress);
    if (isLink(place)) {
      const sheet = await readLink(place);
      this.#link = { place, name: sheet.name };
      return sheet;
    }
    return (
      this.#drafts.get(draftIdOf(place)) ?? [...examples, ...templates].find(({ name }) => place === `example:${name}`)
    );
  }

  #saveSoon(): void {
    this.#saveTimer ??= setTimeout(() => this.#save(), saveMilliseconds);
  }

  #save(): void {
    if (this.#saveTimer === undefined) return;
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    const kept = this.#drafts.get(draftIdOf(this.#place));
    // If another tab has changed this draft meanwhile, both texts are kept.
    const isOurs = kept?.text === this.#keptText;
    if (isOurs || this.#sheet.text !== this.#keptText) {
      const id = kept && isOurs ? kept.id : newDraftId();
      if (!this.#drafts.put({ ...this.#sheet, id, editedAt: Date.now() })) this.#notices.warn(storageWarning);
      this.#place = `draft:${id}`;
      this.#keptText = this.#sheet.text;
    }
    // An entry without a state is a link that has just been followed. Writing over it now would lose the link.
    if (history.state !== null) this.#showPlace();
  }

  async #deleteDraft(): Promise<void> {
    if (!confirm(`Delete this draft of ${this.#sheet.name}? That cannot be undone.`)) return;
    this.#save();
    this.#drafts.delete(draftIdOf(this.#place));
    await this.#openFirstOf(this.#fallbacks());
    this.#picker.focus();
  }

  /** The history entry is this tab's own memory, and survives a reload even without storage. */
  #showPlace(): void {
    const state = { place: this.#place, settings: this.#sheet.settings, fileName: this.#fileName };
    const fragment = isLink(this.#place) ? this.#place : "";
    history.replaceState(state, "", location.pathname + location.search + fragment);
    document.title = `${this.#sheet.name} · mexec playground`;
    this.#deleteButton.hidden = !draftIdOf(this.#place);
    this.#fillPicker();
  }

  #fillPicker(): void {
    const fromGallery = ({ name }: Sheet) => new Option(name, `example:${name}`);
    const groups = {
      File: this.#fileName === undefined ? [] : [new Option(this.#fileName, "file")],
      Link: this.#link ? [new Option(`${this.#link.name}, from a link`, this.#link.place)] : [],
      "Your drafts": this.#drafts.list().map((draft) => new Option(describeDraft(draft), `draft:${draft.id}`)),
      "Macro examples": examples.filter(({ language }) => language === "macro").map(fromGallery),
      "Model examples": examples.filter(({ language }) => language === "model").map(fromGallery),
      New: templates.map(fromGallery),
    };
    const filled = Object.entries(groups).filter(([, options]) => options.length > 0);
    this.#picker.replaceChildren(...filled.map(([label, options]) => element("optgroup", { label }, ...options)));
    this.#picker.value = this.#place;
  }
}

function isLink(place: Place): boolean {
  return place.startsWith("#");
}

/** Empty for any other place. */
function draftIdOf(place: Place): string {
  return /^draft:(.*)$/.exec(place)?.[1] ?? "";
}

function describeDraft({ name, editedAt }: Draft): string {
  const time = new Date(editedAt).toLocaleString([], {
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
  });
  return `${name}, edited ${time}`;
}

async function fetchFile(address: string): Promise<Sheet> {
  const response = await fetch(address).catch(() => undefined);
  if (response && !response.ok) throw new Error(await response.text());
  const sheet = toSheet(await response?.json());
  if (!sheet) throw new Error("The file cannot be opened, since `mexec playground` is no longer running.");
  return sheet;
}
