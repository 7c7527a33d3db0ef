// The file that `mexec playground FILE` serves, and the data files that it names.
import type { ServedData } from "../protocol.js";
import type { DataFile } from "./data.js";
import { type Sheet, toSheet, toTexts } from "./sheet.js";

/** The command puts this in the page. On a static host there is no file to ask for. */
const fileAddress = document.querySelector<HTMLMetaElement>('meta[name="mexec-file"]')?.content;

export const isFileServed = fileAddress !== undefined;

/** Without its data files. @throws {Error} with a message for the user. */
export async function fetchSheet(): Promise<Sheet | undefined> {
  if (fileAddress === undefined) return undefined;
  const response = await fetch(fileAddress).catch(() => undefined);
  if (response && !response.ok) throw new Error(await response.text());
  const data: unknown = await response?.json();
  const sheet = toSheet(data);
  if (!sheet) throw new Error("The file cannot be opened, since `mexec playground` is no longer running.");
  return { ...sheet, home: toTexts(data).home };
}

/**
 * A sheet's files as the disk has them now, beside those that the user has chosen. Where the disk cannot be asked, they
 * become copies. If nothing has changed, the same list comes back.
 */
export async function followDisk({ home, files }: Sheet): Promise<readonly DataFile[]> {
  if (home === undefined) return files;
  const fresh = await fetchData(home, files).catch(() => undefined);
  const next = fresh
    ? [...fresh, ...files.filter(({ origin }) => origin === "chosen")]
    : files.map((file): DataFile => (file.origin === "disk" ? { ...file, origin: "copy", problem: lost } : file));
  const states = (list: readonly DataFile[]): string =>
    String(list.map(({ key, origin, bytes, problem }) => [key, origin, bytes ? "" : problem]).sort());
  return states(next) === states(files) ? files : next;
}

const lost = "`mexec playground` is not serving this model";

/** Only what is not among the `known` is fetched. Undefined if the server has no model, or another one. */
async function fetchData(home: string, known: readonly DataFile[]): Promise<DataFile[] | undefined> {
  if (!isFileServed) return undefined;
  const served: ServedData = await (await fetch("data.json")).json();
  if (served.home !== home) return undefined;
  const files = served.files.map(async ({ path, savedAt, size, problem }): Promise<DataFile> => {
    const file = { path, savedAt, origin: "disk", key: JSON.stringify([home, path, savedAt, size]) } as const;
    if (problem !== undefined) return { ...file, problem };
    const bytes = known.find(({ key }) => key === file.key)?.bytes;
    if (bytes) return { ...file, bytes };
    const response = await fetch(`data?${new URLSearchParams({ path })}`);
    if (!response.ok) return { ...file, problem: await response.text() };
    return { ...file, bytes: new Uint8Array(await response.arrayBuffer()) };
  });
  return Promise.all(files);
}
