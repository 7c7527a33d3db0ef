// A model's data files, and which of them answers to a path that the model names.

export interface DataFile {
  /** As the model names it. A dropped file has only its own name. */
  readonly path: string;
  /** `disk` is served by `mexec playground FILE`, and a `copy` was so once. */
  readonly origin: "disk" | "copy" | "chosen" | "link" | "example";
  /** Tells these bytes from all others, and finds them in the browser's storage. */
  readonly key: string;
  /** That of a chosen file, if the model knows it by another. */
  readonly name?: string | undefined;
  /** When it was last written on the disk, in milliseconds since 1970. */
  readonly savedAt?: number | undefined;
  readonly bytes?: Uint8Array | undefined;
  /** Why there are no bytes. */
  readonly problem?: string | undefined;
}

export function newKey(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/** Models written on Windows separate folders with backslashes. */
export function nameOf(path: string): string {
  return path.replace(/^.*[/\\]/, "");
}

/**
 * The latest that the user has chosen comes first. A browser does not tell a file's folder, so its name will do, unless
 * two of the model's `paths` end in that.
 */
export function fileFor(path: string, paths: readonly string[], files: readonly DataFile[]): DataFile | undefined {
  const name = nameOf(path).toLowerCase();
  const isUnique = paths.every((other) => other === path || nameOf(other).toLowerCase() !== name);
  const fits = (file: DataFile): boolean => file.path === path || (isUnique && file.path.toLowerCase() === name);
  return files.findLast((file) => file.origin === "chosen" && fits(file)) ?? files.find((file) => file.path === path);
}

/** The bytes for each of the paths that has any. */
export function contentsFor(paths: readonly string[], files: readonly DataFile[]): Map<string, Uint8Array> {
  return new Map(
    paths.flatMap((path) => {
      const bytes = fileFor(path, paths, files)?.bytes;
      return bytes ? [[path, bytes] as const] : [];
    }),
  );
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
}

/** From base64 by path, as links and examples have them. */
export function unpackFiles(packed: Readonly<Record<string, string>>, origin: "link" | "example"): DataFile[] {
  return Object.entries(packed).map(([path, text]) => ({ path, origin, key: newKey(), bytes: fromBase64(text) }));
}
