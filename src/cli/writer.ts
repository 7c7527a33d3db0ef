// The only code that changes files. Output goes to temporary files beside its targets, which are renamed into place
// once every one is complete and on the disk. If one cannot take its place, those before it are put back.
// So after any failure the old files are whole, and nothing else is left.
import {
  accessSync,
  appendFileSync,
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { Failure } from "./failure.js";
import { attempt, systemReason } from "./file-failure.js";
import { identity, isIrregular, outputIdentity, realPath } from "./paths.js";

export type Content = string | Uint8Array;

export interface Destination {
  readonly path: string;
  /** What messages call the file, if not `path`. */
  readonly name?: string;
  /** For a path that the user did not choose. Otherwise a link stays, and the file that it leads to is replaced. */
  readonly replacesLink?: boolean;
  /** A path that is not taken, where the file that is replaced will stay. The user is told of it. */
  readonly keepsOldAs?: string | undefined;
}

export interface WholeFile extends Destination {
  readonly content: Content;
}

/** Adds a chunk to a file. Each call is a system call, so chunks should not be tiny. */
export type Sink = (chunk: Content) => void;

/**
 * Writes all the files or none, making their folders. `inputs` are the paths that the command reads (`-` for standard
 * input), none of which can be replaced.
 */
export function writeFiles(files: readonly WholeFile[], inputs: readonly string[]): void {
  const batch = new Batch(inputs);
  try {
    for (const file of files) {
      const draft = batch.open(file);
      draft.write(file.content);
      draft.close();
    }
    batch.commit();
  } finally {
    batch.discard();
  }
}

/**
 * The same for files that are written in chunks. They take their places when `produce` ends, unless it throws.
 * A signal is heard only when the event loop turns, so long work must not hold it.
 */
export async function streamFiles<Result>(
  inputs: readonly string[],
  produce: (open: (destination: Destination) => Sink) => Result | Promise<Result>,
): Promise<Result> {
  const batch = new Batch(inputs);
  try {
    const result = await produce((destination) => {
      const draft = batch.open(destination);
      return (chunk) => draft.write(chunk);
    });
    batch.commit();
    return result;
  } finally {
    batch.discard();
  }
}

/** Fails now, before long work, for what writing would refuse at its end. */
export function checkDestinations(destinations: readonly Destination[], inputs: readonly string[]): void {
  const claims = new Claims(inputs);
  for (const destination of destinations) claims.add(destination);
}

export function removeFile(path: string): void {
  attempt("remove", path, () => rmSync(path));
}

/** For a private log that several processes share. It is never replaced, so it needs no temporary file. */
export function appendToLog(path: string, text: string): void {
  attempt("write", path, () => appendFileSync(path, text, { mode: 0o600 }));
}

/** A write that runs out of room reports what it did write, and only the next one fails. */
export function writeFully(descriptor: number, content: Content): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length; ) {
    const count = writeSync(descriptor, bytes, done);
    if (count === 0) throw new Error("the device takes no more");
    done += count;
  }
}

/** The files that are spoken for, each with the reason why it cannot be written (again). */
export class Claims {
  readonly #files = new Map([[outputIdentity(), "standard output goes there too"]]);
  /** The folders that outputs lie in. */
  readonly #folders = new Map<string, string>();

  constructor(inputs: readonly string[]) {
    for (const path of inputs) this.protect(path, `it is the input ${path}`);
  }

  protect(path: string, reason: string): void {
    this.#files.set(identity(path), reason);
  }

  /** Returns the file to replace. `claim` is what a later destination is told if it is the same file. */
  add({ path, name = path, replacesLink }: Destination, claim = `it is also the output ${name}`): string {
    const target = replacesLink ? path : attempt("write", name, () => realPath(path));
    const folders = missingFolders(target);
    const reason = isIrregular(path, target)
      ? "it is not a regular file"
      : (this.#whyTaken(target, folders) ?? whyUnwritable(dirname(folders.at(-1) ?? target)) ?? whyLocked(target));
    if (reason) throw new Failure(`error: cannot write ${name}: ${reason}`);
    this.protect(target, claim);
    for (const folder of folders) this.#folders.set(identity(folder), `it is also the folder of ${name}`);
    return target;
  }

  #whyTaken(target: string, folders: readonly string[]): string | undefined {
    const file = folders.find((folder) => this.#files.has(identity(folder)));
    if (file !== undefined) return `${basename(file)} cannot be a folder, since it is an output too`;
    return this.#files.get(identity(target)) ?? this.#folders.get(identity(target));
  }
}

/** Those that will be made for the file at `path`, from the innermost. */
function missingFolders(path: string): string[] {
  const folder = dirname(path);
  return existsSync(folder) || folder === path ? [] : [folder, ...missingFolders(folder)];
}

function whyUnwritable(folder: string): string | undefined {
  try {
    accessSync(folder, constants.W_OK);
    return statSync(folder).isDirectory() ? undefined : `${basename(folder)} is not a folder`;
  } catch (error) {
    return systemReason(error);
  }
}

/** Also finds a path that no file can have. A file that is merely read-only can still be replaced. */
function whyLocked(target: string): string | undefined {
  try {
    closeSync(openSync(target, "r+"));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EBUSY") return "another program has it open";
    if (code === "ELOOP" || code === "ENAMETOOLONG") return systemReason(error);
  }
  return undefined;
}

const endingSignals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

class Batch {
  readonly #claims: Claims;
  readonly #drafts: Draft[] = [];

  constructor(inputs: readonly string[]) {
    this.#claims = new Claims(inputs);
    process.on("exit", this.discard);
    for (const signal of endingSignals) process.prependListener(signal, this.#onSignal);
  }

  open(destination: Destination): Draft {
    const { path, name = path, keepsOldAs } = destination;
    if (keepsOldAs !== undefined) this.#claims.add({ path: keepsOldAs });
    const draft = new Draft(this.#claims.add(destination), name, keepsOldAs);
    this.#drafts.push(draft);
    return draft;
  }

  commit(): void {
    for (const draft of this.#drafts) draft.close();
    // Nothing can fail after the last, so it needs no way back.
    for (const draft of this.#drafts) if (draft !== this.#drafts.at(-1) || draft.keepsOldAs) draft.saveOld();
    const published: Draft[] = [];
    try {
      for (const draft of this.#drafts) {
        draft.publish();
        published.push(draft);
      }
    } catch (error) {
      throw new Failure([(error as Failure).message, ...published.flatMap((draft) => draft.withdraw())].join("\n"));
    }
    for (const { name, keepsOldAs } of published) {
      if (keepsOldAs)
        console.error(`note: ${name} is replaced, and the old file is kept beside it as ${basename(keepsOldAs)}`);
    }
  }

  readonly discard = (): void => {
    for (const draft of this.#drafts.splice(0)) draft.discard();
    process.off("exit", this.discard);
    for (const signal of endingSignals) process.off(signal, this.#onSignal);
  };

  /** A command that listens for the signal itself decides what becomes of its output. */
  readonly #onSignal = (signal: NodeJS.Signals): void => {
    if (process.listenerCount(signal) > 1) return;
    this.discard();
    process.kill(process.pid, signal);
  };
}

/** A temporary file that is to replace `target`. */
class Draft {
  readonly #target: string;
  readonly #path: string;
  #descriptor: number | undefined;
  /** A second name for the old file, from which it can be put back. */
  #spare: string | undefined;
  #isPublished = false;

  constructor(
    target: string,
    readonly name: string,
    readonly keepsOldAs: string | undefined,
  ) {
    this.#target = target;
    this.#path = temporaryBeside(target);
    attempt("write", name, () => {
      mkdirSync(dirname(target), { recursive: true });
      this.#descriptor = openSync(this.#path, "wx", existsSync(target) ? 0o600 : 0o666);
    });
  }

  write(content: Content): void {
    const descriptor = this.#descriptor;
    if (descriptor === undefined) throw new Error(`${this.name} is already closed`);
    attempt("write", this.name, () => writeFully(descriptor, content));
  }

  /** Some file systems tell of a full disk only here. */
  close(): void {
    const descriptor = this.#descriptor;
    if (descriptor === undefined) return;
    attempt("write", this.name, () => {
      inheritAccess(descriptor, this.#target);
      fsyncSync(descriptor);
      this.#descriptor = undefined;
      closeSync(descriptor);
    });
  }

  saveOld(): void {
    if (!existsSync(this.#target)) return;
    const spare = this.keepsOldAs ?? temporaryBeside(this.#target);
    attempt("write", this.name, () => duplicate(this.#target, spare));
    this.#spare = spare;
  }

  publish(): void {
    attempt("write", this.name, () => renameSync(this.#path, this.#target));
    this.#isPublished = true;
  }

  /** Undoes `publish`. Returns a note if it cannot. */
  withdraw(): string[] {
    const spare = this.#spare;
    this.#spare = undefined;
    try {
      if (spare === undefined) rmSync(this.#target);
      else renameSync(spare, this.#target);
      return [];
    } catch {
      return [`  note: ${this.name} has been written${spare === undefined ? "" : `, and the old one is ${spare}`}`];
    }
  }

  discard(): void {
    try {
      if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    } catch {
      // The failure that brought us here is the one to report.
    }
    this.#descriptor = undefined;
    rmSync(this.#path, { force: true });
    if (this.#spare !== undefined && !(this.#isPublished && this.keepsOldAs)) rmSync(this.#spare, { force: true });
  }
}

function temporaryBeside(target: string): string {
  return join(dirname(target), `.mexec-${crypto.randomUUID()}.tmp`);
}

/** A hard link costs nothing and keeps the file's dates, but not every file system has them. */
function duplicate(path: string, copy: string): void {
  try {
    linkSync(path, copy);
  } catch {
    copyFileSync(path, copy, constants.COPYFILE_EXCL);
  }
}

function inheritAccess(descriptor: number, target: string): void {
  const old = statSync(target, { throwIfNoEntry: false });
  if (!old) return;
  try {
    fchmodSync(descriptor, old.mode & 0o777);
    fchownSync(descriptor, old.uid, old.gid);
  } catch {
    // Only a privileged user can give a file away, and some file systems have neither modes nor owners.
  }
}
