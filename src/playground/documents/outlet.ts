// What leaves the page: a link, the source, and the module.
import { filesRead } from "../../model/data-files.js";
import { SourceFile } from "../../source/source-file.js";
import { byId, download } from "../dom.js";
import { limits } from "../protocol.js";
import type { Notices, Withdraw } from "../views/notices.js";
import { newWorker } from "../workers.js";
import { contentsFor } from "./data.js";
import type { Desk } from "./desk.js";
import { writeLink } from "./link.js";
import type { Sheet } from "./sheet.js";

/** Data that is larger than this is not even tried in a link, though it might pack well. */
const mostBytesToPack = 10 * limits.linkLength;

const list = new Intl.ListFormat("en-GB");

export class Outlet {
  readonly #moduleWorker = newWorker();
  readonly #notices: Notices;
  #withdrawRefusal: Withdraw | undefined;

  constructor(desk: Desk, notices: Notices) {
    this.#notices = notices;
    byId("share").onclick = () => void this.#copyLink(desk.sheet);
    byId("download-source").onclick = () => download(desk.sheet.name, desk.sheet.text);
    byId("download-module").onclick = () => this.#downloadModule(desk.sheet);
  }

  /** The text has changed, so what was said against it may no longer be true. */
  forget(): void {
    this.#withdrawRefusal?.();
  }

  async #copyLink(sheet: Sheet): Promise<void> {
    const paths = pathsIn(sheet);
    const { fragment, carried } = await linkWithin(sheet, contentsFor(paths, sheet.files));
    const left = paths.filter((path) => !carried.includes(path));
    const contents = `It carries ${list.format(["the text", "the settings", ...carried])}.`;
    const lack = `It lacks ${list.format(left)} (too large for a link, or missing here), which whoever opens it must add.`;
    const account = left.length > 0 ? `${contents} ${lack}` : contents;
    const address = new URL(fragment, location.href).href;
    try {
      await navigator.clipboard.writeText(address);
      this.#notices[left.length > 0 ? "warn" : "tell"](`The link is copied. ${account}`);
    } catch {
      this.#notices.offer(`Copy this link. ${account}`, address);
    }
  }

  #downloadModule(sheet: Sheet): void {
    const { language, text } = sheet;
    // Node takes a `.js` file for a module only where package.json says so.
    const name = `${sheet.name.replace(/\.[^.]*$/, "")}.mjs`;
    this.#moduleWorker.start(
      "emit",
      { language, name: sheet.name, text },
      {
        onUpdate: (code) => {
          download(name, code);
          const paths = pathsIn(sheet);
          const lack = ` It does not hold ${list.format(paths)}: its \`run\` takes files through the option \`readFile\`.`;
          this.#notices.tell(`The module is ${name}.${paths.length > 0 ? lack : ""}`);
        },
        onEnd: (fault) => {
          if (!fault) return;
          const cause = fault.position
            ? `since the source has an error in line ${fault.position.line}`
            : "after a fault";
          this.#withdrawRefusal = this.#notices.warn(`There is no module, ${cause}. ${fault.message}`);
        },
      },
    );
  }
}

function pathsIn({ language, text }: Sheet): string[] {
  return language === "model" ? filesRead(new SourceFile(text)) : [];
}

/** Leaves out the largest of the files, one by one, until the link is short enough or has none. */
async function linkWithin(
  sheet: Sheet,
  contents: ReadonlyMap<string, Uint8Array>,
): Promise<{ fragment: string; carried: string[] }> {
  const files = [...contents].sort(([, left], [, right]) => left.length - right.length);
  for (; ; files.pop()) {
    if (files.reduce((sum, [, { length }]) => sum + length, 0) > mostBytesToPack) continue;
    const fragment = await writeLink(sheet, new Map(files));
    if (files.length === 0 || fragment.length <= limits.linkLength)
      return { fragment, carried: files.map(([path]) => path) };
  }
}
