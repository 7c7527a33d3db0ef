// Which sheet is open, and where it came from. Examples, links and the named file never change: the first edit of
// one makes a new draft. So nothing that is opened can take the place of text that was kept.
import { byId } from "../dom.js";
import type { Notices, Withdraw } from "../views/notices.js";
import { type DataFile, newKey } from "./data.js";
import { Drafts } from "./drafts.js";
import { examples, templates, welcome } from "./gallery.js";
import { readLink } from "./link.js";
import { fillPicker, type Offers, type Place } from "./picker.js";
import { fetchSheet, followDisk, isFileServed } from "./served.js";
import { type Settings, type Sheet, toTexts } from "./sheet.js";

export interface DeskEvents {
  onOpen(sheet: Sheet): void;
  onFiles(files: readonly DataFile[]): void;
}

const saveMilliseconds = 400;
const diskMilliseconds = 1000;
const storageWarning =
  "The browser's storage is full or switched off, so your text or its data will not outlast this page. Download it, or copy a link.";

export class Desk {
  readonly #picker = byId<HTMLSelectElement>("picker");
  readonly #drafts = new Drafts();
  readonly #notices: Notices;
  readonly #events: DeskEvents;
  #place: Place = "";
  #sheet: Sheet = { language: "macro", name: "", text: "", settings: {}, files: [] };
  /** The work in the open sheet, as this page last read or wrote it. */
  #keptWork = workIn(this.#sheet);
  #fileName: string | undefined;
  #link: Offers["link"];
  #saveTimer: ReturnType<typeof setTimeout> | undefined;
  /** Is set from a save that fails until one succeeds, so that the warning does not come at every key. */
  #withdrawStorageWarning: Withdraw | undefined;
  #withdrawDeletionWarning: Withdraw | undefined;
  /** Counts the wishes to open something, so that a slow one gives way to a later one. */
  #openings = 0;

  constructor(notices: Notices, events: DeskEvents) {
    this.#notices = notices;
    this.#events = events;
    this.#picker.onchange = () => void this.#openFirstOf([this.#picker.value]);
    byId("rename").onclick = () => this.#rename();
    byId("delete").onclick = () => void this.#deleteDraft();
    addEventListener("hashchange", () => void this.restore());
    addEventListener("storage", () => this.#heedOtherTab());
    document.addEventListener("visibilitychange", () => this.#save());
    addEventListener("beforeunload", (event) => {
      this.#save();
      if (!this.#drafts.areAllStored) event.preventDefault();
    });
    if (isFileServed) void this.#watchDisk();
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
    if (isFileServed && isFirst) this.#fileName = (await fetchSheet().catch(() => undefined))?.name ?? "file";
    // A server that was started again with another file is meant to show that file.
    const isReturn = typeof place === "string" && fileName === this.#fileName;
    const places = [...(isReturn ? [place] : link ? [link] : []), ...(isFirst ? this.#fallbacks() : [])];
    await this.#openFirstOf(places, isReturn ? toTexts(settings) : undefined);
  }

  /** Opens a sheet from outside, as a new draft. */
  adopt(sheet: Sheet): void {
    this.#openings++;
    this.#notices.dismiss();
    this.#open("", sheet);
    this.#keepAs(newKey(), Date.now());
    this.#showPlace();
  }

  edit(changes: Partial<Pick<Sheet, "name" | "text" | "files">>): void {
    this.#openings++;
    this.#change(changes);
    // The bytes take a while to store, which a page that is being closed does not have.
    if (changes.text === undefined) this.#save();
  }

  adjust(settings: Settings): void {
    this.#change({ settings });
  }

  #change(changes: Partial<Sheet>): void {
    this.#sheet = { ...this.#sheet, ...changes };
    this.#saveTimer ??= setTimeout(() => this.#save(), saveMilliseconds);
    if (changes.files) this.#events.onFiles(changes.files);
  }

  async #watchDisk(): Promise<never> {
    for (;;) {
      await new Promise((resolve) => setTimeout(resolve, diskMilliseconds));
      if (document.hidden) continue;
      const sheet = this.#sheet;
      const files = await followDisk(sheet);
      if (files === sheet.files || sheet.files !== this.#sheet.files) continue;
      this.#change({ files });
      this.#save();
    }
  }

  #fallbacks(): Place[] {
    const [latest] = this.#drafts.list();
    return [...(isFileServed ? ["file"] : []), ...(latest ? [`draft:${latest.id}`] : []), `example:${welcome}`];
  }

  /** `settings` are for the first of the places. If none can be opened, what is open stays. */
  async #openFirstOf(places: readonly Place[], settings?: Settings): Promise<void> {
    const opening = ++this.#openings;
    this.#notices.dismiss();
    this.#save();
    for (const place of places) {
      const sheet = await this.#read(place).catch((error: Error) => void this.#notices.warn(error.message));
      const files = sheet && (await followDisk(sheet));
      if (opening !== this.#openings) return;
      if (!files) continue;
      this.#open(place, { ...sheet, files, ...(settings && place === places[0] && { settings }) });
      break;
    }
    this.#showPlace();
  }

  #open(place: Place, sheet: Sheet): void {
    this.#save();
    this.#place = place;
    this.#sheet = sheet;
    this.#keptWork = workIn(sheet);
    this.#events.onOpen(sheet);
  }

  async #read(place: Place): Promise<Sheet | undefined> {
    if (place === "file") return fetchSheet();
    if (isLink(place)) {
      const sheet = await readLink(place);
      this.#link = { place, name: sheet.name };
      return sheet;
    }
    const draft = await this.#drafts.open(draftIdOf(place));
    return draft ?? [...examples, ...templates].find(({ name }) => place === `example:${name}`);
  }

  #save(): void {
    if (this.#saveTimer === undefined) return;
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    const kept = this.#drafts.get(draftIdOf(this.#place));
    const isEdited = workIn(this.#sheet) !== this.#keptWork;
    if (kept && workIn(kept) === this.#keptWork) this.#keepAs(kept.id, isEdited ? Date.now() : kept.editedAt);
    else if (isEdited) {
      if (kept) this.#notices.tell("Another tab has changed this draft, so your version is now a draft of its own.");
      this.#keepAs(newKey(), Date.now());
    }
    // An entry without a state is a link that has just been followed. Writing over it now would lose the link.
    if (history.state !== null) this.#showPlace();
  }

  #keepAs(id: string, editedAt: number): void {
    this.#place = `draft:${id}`;
    this.#keptWork = workIn(this.#sheet);
    this.#withdrawDeletionWarning?.();
    this.#withdrawDeletionWarning = undefined;
    void this.#drafts.put({ ...this.#sheet, id, editedAt }).then((isStored) => {
      if (!isStored) this.#withdrawStorageWarning ??= this.#notices.warn(storageWarning);
      else if (this.#drafts.areAllStored) {
        this.#withdrawStorageWarning?.();
        this.#withdrawStorageWarning = undefined;
      }
    });
  }

  #rename(): void {
    const { name, language } = this.#sheet;
    const answer = prompt("A name for this draft:", name)?.trim().slice(0, 250);
    if (!answer) return;
    // It is also the name of the download, which the command line knows by its extension.
    const [known, usual] = language === "model" ? [/\.(sim|txt)$/i, ".sim"] : [/\.hmd$/i, ".hmd"];
    this.edit({ name: known.test(answer) ? answer : answer + usual });
  }

  async #deleteDraft(): Promise<void> {
    if (!confirm(`Delete this draft of ${this.#sheet.name}? That cannot be undone.`)) return;
    // What other tabs have stored while the question was open comes in only now.
    await new Promise((resolve) => setTimeout(resolve));
    this.#save();
    const kept = this.#drafts.get(draftIdOf(this.#place));
    if (kept && workIn(kept) !== this.#keptWork) {
      await this.#openFirstOf([this.#place]);
      this.#notices.warn("The draft was not deleted, since another tab has changed it. This is its newer version.");
      return;
    }
    this.#drafts.delete(draftIdOf(this.#place));
    await this.#openFirstOf(this.#fallbacks());
    this.#picker.focus();
  }

  #heedOtherTab(): void {
    const id = draftIdOf(this.#place);
    if (id && !this.#drafts.get(id)) {
      const apply = (): void => this.adopt(this.#sheet);
      const message = "This draft was deleted in another tab, and will not outlast this page unless you keep it.";
      this.#withdrawDeletionWarning ??= this.#notices.warn(message, { name: "Keep it", apply });
    }
    this.#fillPicker();
  }

  /** The history entry is this tab's own memory, and survives a reload even without storage. */
  #showPlace(): void {
    const state = { place: this.#place, settings: this.#sheet.settings, fileName: this.#fileName };
    const fragment = isLink(this.#place) ? this.#place : "";
    history.replaceState(state, "", location.pathname + location.search + fragment);
    document.title = `${this.#sheet.name} · mexec playground`;
    for (const id of ["rename", "delete"]) byId(id).hidden = !draftIdOf(this.#place);
    this.#fillPicker();
  }

  #fillPicker(): void {
    fillPicker({ fileName: this.#fileName, link: this.#link, drafts: this.#drafts.list() }, this.#place);
  }
}

/** What the user has put into a sheet, and no other tab may write over. Settings, and what the disk gives, are cheap. */
function workIn({ name, text, files }: Sheet): string {
  return JSON.stringify([name, text, files.flatMap(({ origin, key }) => (origin === "chosen" ? key : []))]);
}

function isLink(place: Place): boolean {
  return place.startsWith("#");
}

/** Empty for any other place. */
function draftIdOf(place: Place): string {
  return /^draft:(.*)$/.exec(place)?.[1] ?? "";
}
