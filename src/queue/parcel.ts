// Makes a study ready to travel, or says why it cannot.
import { createHash } from "node:crypto";
import { readSyntax } from "../model/analyse.js";
import type { OpenModel } from "../model/open.js";
import { withCommas } from "../model/runtime/kernel/fault.js";
import type { Host } from "../model/runtime/kernel/host.js";
import { SettingError } from "../model/runtime/run/errors.js";
import type { Setup } from "../model/studies/jobs.js";
import { asContent, attempt } from "../model/studies/protocol.js";
import { ProblemLog } from "../source/problem.js";
import type { SourceFile, Span } from "../source/source-file.js";
import type { Parcel } from "./batch.js";
import { compress, toText } from "./encoding.js";
import type { Study } from "./posting.js";
import { release } from "./server.js";

export interface Shipment {
  readonly file: SourceFile;
  readonly readFile: Host["readFile"];
  /** For the `equip` of the workers' threads. */
  readonly extra: unknown;
  /** Plain data that tells this study from others of the same setups, so that the end of one does not disturb another. */
  readonly question: unknown;
}

/** Of all files together. As text, they must fit one string. */
const maxFileBytes = 250_000_000;

export function digestOf(...texts: readonly string[]): string {
  const hash = createHash("sha256");
  for (const text of texts) hash.update(`${text}\n`);
  return hash.digest("hex").slice(0, 32);
}

/** The id covers what is in the files, so a run with a changed table takes over nothing from the one before. */
export function packStudy(model: OpenModel, setups: readonly Setup[], shipment: Shipment): Study {
  const { file, readFile, extra, question } = shipment;
  const variants = [...new Set(setups.map(({ variant }) => variant))];
  for (const variant of variants) checkFitness(file, model, variant);

  const declared = variants.flatMap((variant) => model.definitionOf(variant).files);
  const pathsTo = (use: "read" | "write") =>
    new Set(declared.filter(({ mode }) => mode === use).map(({ path }) => path));
  const files = [...pathsTo("read")].map((path) => [path, attempt(() => asContent(readFile?.(path)))] as const);
  const sizes = files.map(([, supply]) => Buffer.byteLength(("value" in supply && supply.value) || ""));
  if (sizes.reduce((sum, size) => sum + size, 0) > maxFileBytes) {
    throw unfit(`The model's files exceed the ${withCommas(maxFileBytes)} bytes that a queue carries.`);
  }
  const { filename, text } = file;
  const { hasWorkbooks } = model.tables;
  const parcel = toText({ filename, text, files, hasWorkbooks, extra } satisfies Parcel<unknown>);
  const id = digestOf(release, parcel, toText([setups, question]));
  return { id, name: filename, parcel: compress(parcel), outputs: pathsTo("write") };
}

function checkFitness(file: SourceFile, model: OpenModel, variant: string): void {
  if (model.definitionOf(variant).keepsArrays) {
    throw unfit("A queue cannot run a model that has an array with `keep`: each replication needs the one before.");
  }
  const prompt = findPrompt(readSyntax(file, new Map(JSON.parse(variant)), new ProblemLog())?.declarations ?? []);
  if (!prompt) return;
  const { line } = file.locate(prompt.start);
  throw unfit(`A queue cannot run a model that has PROMPT (line ${line}): a worker has nobody to ask.`);
}

function findPrompt(declarations: readonly object[]): Span | undefined {
  const nodes = new Set<{ readonly kind?: unknown; readonly span?: Span }>(declarations);
  for (const node of nodes) {
    if (node.kind === "prompt") return node.span;
    for (const part of Object.values(node)) if (typeof part === "object" && part !== null) nodes.add(part);
  }
  return undefined;
}

function unfit(message: string): SettingError {
  return new SettingError("unfit-for-queue", message);
}
