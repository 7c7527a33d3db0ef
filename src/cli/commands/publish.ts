import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readSyntax } from "../../model/analyse.js";
import { checkTables } from "../../model/check-tables.js";
import { messageOf } from "../../model/runtime/kernel/fault.js";
import { isWorkbook } from "../../model/runtime/kernel/tables.js";
import type { RunPlan } from "../../model/runtime/study/settings.js";
import { planScenarios, preparePublication } from "../../publish/prepare.js";
import { limits, type PackedModel } from "../../publish/publication.js";
import { CompileError, formatDiagnostic } from "../../source/diagnostic.js";
import { sourcePattern } from "../../source/extensions.js";
import { ProblemLog } from "../../source/problem.js";
import type { SourceFile } from "../../source/source-file.js";
import { Failure, faultLine } from "../failure.js";
import { checkOutputName, fileReader } from "../simulate/files.js";
import { type ModelFlags, runOptions, withModel } from "../simulate/session.js";
import { type Content, writeFiles } from "../writer.js";

interface PublishFlags extends ModelFlags {
  out: string;
  title?: string;
  vary?: string[];
  replications: number;
}

export async function publish(path: string, flags: PublishFlags): Promise<void> {
  const { out, vary, replications } = flags;
  checkOutputName("--out", out);
  if (sourcePattern.test(out)) {
    throw new Failure(`error: cannot write ${out}: that is a name for a source file, and the page is HTML`);
  }
  await withModel(path, flags, [out], async ({ source, open }) => {
    const options = { ...runOptions(flags), replications };
    const model = open((unread) => planScenarios(unread, options));
    const plans = planScenarios(model, options);
    for (const plan of plans) refuseOutsideHelp(source, plan);
    const files = readFiles(path, plans);
    // So the author meets a bad cell, and not the reader.
    const scenarios = model.baseline.scenarios.map(({ name }) => name);
    const host = { readFile: (name: string) => files.get(name), tables: model.tables };
    const diagnostics = checkTables(source, scenarios, host, options.set);
    if (diagnostics.some(({ severity }) => severity === "error")) throw new CompileError(diagnostics);
    for (const warning of diagnostics) console.error(formatDiagnostic(warning));

    const filename = path === "-" ? "model" : basename(path);
    const hasWorkbook = plans.some(({ definition }) => definition.files.some((file) => isWorkbook(file.path)));
    const library = join(import.meta.dirname, "../browser/mexec-tables.js");
    const belongings = {
      filename,
      files: pack(files),
      ...(hasWorkbook && { workbookLibrary: readFileSync(library, "utf8") }),
    };
    const title = flags.title?.trim() || titleFrom(filename);
    const { publishedPage } = await import("../../publish/index.js");
    const content = publishedPage(preparePublication(source, model, belongings, { title, vary, options }));
    writeFiles([{ path: out, content }], [path]);
    console.error(describePage(out, content, filename, files));
  });
}

const outsideHelp = new Map([
  ["prompt", "PROMPT asks a question in the middle of a run, which a page cannot do. Make the answer a parameter."],
  ["xsub", "XSUB() calls JavaScript outside the model, which a page does not hold. Write it as a subroutine."],
]);

/** Without an answer PROMPT would keep its value, and the page would quietly give other figures than the command. */
function refuseOutsideHelp(source: SourceFile, { parameters }: RunPlan): void {
  const syntax = readSyntax(source, new Map(Object.entries(parameters)), new ProblemLog());
  const tokens = syntax?.expanded.tokens ?? [];
  for (const [index, { kind, key, span }] of tokens.entries()) {
    const reason = kind === "word" && outsideHelp.get(key);
    if (!reason || (key === "xsub" && tokens[index + 1]?.key !== "(")) continue;
    throw new Failure(faultLine(source.filename, { ...source.locate(span.start), code: "cannot-publish", reason }));
  }
}

/** All that any scenario reads. */
function readFiles(modelPath: string, plans: readonly RunPlan[]): Map<string, Content> {
  const declared = plans.flatMap(({ definition }) => definition.files).filter(({ mode }) => mode === "read");
  const readFile = fileReader(modelPath);
  const files = new Map<string, Content>();
  for (const { path } of declared) {
    try {
      files.set(path, readFile(path));
    } catch (error) {
      throw new Failure(`error: cannot read ${path}: ${messageOf(error)}`);
    }
  }
  const size = [...files.values()].reduce((sum, content) => sum + Buffer.byteLength(content), 0);
  if (size <= limits.bytes) return files;
  throw new Failure(`error: the model's files take ${sizeText(size)}, and a page holds ${sizeText(limits.bytes)}`);
}

function pack(files: ReadonlyMap<string, Content>): PackedModel["files"] {
  return Array.from(files, ([path, content]) => [
    path,
    typeof content === "string" ? content : { base64: Buffer.from(content).toString("base64") },
  ]);
}

/** `job-shop.sim` gives "Job shop". */
function titleFrom(filename: string): string {
  const words = filename.replace(/(?<=.)\.\w+$/, "").replace(/[-_]+/g, " ");
  return words.replace(/^./u, (first) => first.toUpperCase());
}

function describePage(out: string, page: string, filename: string, files: ReadonlyMap<string, Content>): string {
  const size = (content: Content): string => sizeText(Buffer.byteLength(content));
  return [
    `Wrote ${out} (${size(page)}). Whoever has the page can read all that it holds:`,
    `  the text of ${filename}, with its comments`,
    ...Array.from(
      files,
      ([path, content]) => `  ${path} (${size(content)})${isWorkbook(path) ? ", with all its sheets" : ""}`,
    ),
  ].join("\n");
}

function sizeText(bytes: number): string {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${Number((bytes / 1e6).toFixed(1))} MB`;
}
