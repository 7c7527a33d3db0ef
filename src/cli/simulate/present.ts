// Writes and prints what a study found.
import { basename, join } from "node:path";
import { csvFiles } from "../../model/report/csv.js";
import type { FlowDiagram } from "../../model/report/flow-diagram.js";
import { reportPage } from "../../model/report/page.js";
import { growthWarnings, precisionLines } from "../../model/report/run-length.js";
import { distinctWarnings } from "../../model/report/warnings.js";
import type { Comparison, RunResult } from "../../model/run-length/model.js";
import type { Precision } from "../../model/run-length/until.js";
import type { Differences } from "../../model/runtime/study/comparison.js";
import type { ScenarioResult } from "../../model/runtime/study/results.js";
import type { Study } from "../../model/runtime/study/study.js";
import { exitStatus, Failure } from "../failure.js";
import { toJson, writeLines, writeOut } from "../output.js";
import { type Content, streamFiles, type WholeFile } from "../writer.js";
import { modelFiles } from "./files.js";
import type { StudyRequest } from "./protocol.js";
import { comparisonTables, runTables } from "./tables.js";

interface Ending {
  /** The replications that every scenario has had. */
  readonly finished: number;
  /** Says how far an interrupted study got. */
  readonly notice: string | undefined;
  readonly differences: Differences | undefined;
  readonly precision: Precision[] | undefined;
  readonly report: string | undefined;
  /** By the name of the scenario. */
  readonly diagrams: ReadonlyMap<string, FlowDiagram> | undefined;
  readonly csv: string | undefined;
}

const charactersPerWrite = 1 << 16;

export async function present(study: Study, request: StudyRequest, ending: Ending): Promise<void> {
  const { finished, notice, differences, precision, report, diagrams, csv } = ending;
  if (finished === 0) throw new Failure(`\n${notice}`, exitStatus.interrupted);

  const texts = new Map<string, Content>();
  const keep = (path: string, text: string): void => void texts.set(path, text);
  const { workbooks = {}, ...figures } = differences?.toComparison(keep) ?? study.toRunResult(keep);
  for (const [path, bytes] of Object.entries(workbooks)) texts.set(path, bytes);
  const result = { ...figures, ...(precision && { precision }) };
  const results = "scenarios" in result ? result.scenarios : [result];
  const growth = growthWarnings(results);
  try {
    // First, since a reader of the output that has seen enough ends the process.
    // A model's files are replaced only by those of a whole run.
    const files = notice ? [] : modelFiles(request.path, texts);
    const title = basename(request.filename);
    const diagramOf = ({ scenario }: ScenarioResult): FlowDiagram | undefined => diagrams?.get(scenario);
    if (report !== undefined) files.push({ path: report, content: reportPage(result, { title, notice, diagramOf }) });
    await writeAll(
      files,
      csv === undefined ? [] : csvFiles(results).map(({ name, lines }) => [join(csv, name), lines]),
    );
  } finally {
    // The timeline is there for the report alone.
    for (const scenario of results) delete scenario.timeline;
    await (request.isJson ? writeOut(toJson(result)) : printTables(result, { isCutShort: notice !== undefined }));
  }
  for (const { code, message } of distinctWarnings(results)) {
    console.error(`${request.filename}: warning[${code}]: ${message}`);
  }
  for (const text of growth) console.error(`${request.filename}: warning[still-growing]: ${text}`);
  for (const { text, isMet } of precisionLines(precision ?? [])) {
    const cap = notice ? "" : " The replications have reached their cap, which --max-replications raises.";
    if (!isMet) console.error(`${request.filename}: warning[imprecise]: ${text}${cap}`);
  }
  if (notice) {
    const withheld = texts.size > 0 ? ` Not written: ${[...texts.keys()].join(", ")}.` : "";
    throw new Failure(`\n${notice} The figures cover those.${withheld}`, exitStatus.interrupted);
  }
}

/** All or none. Their paths were checked before the run. */
async function writeAll(files: readonly WholeFile[], tables: readonly [string, Iterable<string>][]): Promise<void> {
  if (files.length + tables.length === 0) return;
  await streamFiles([], (open) => {
    for (const file of files) open(file)(file.content);
    for (const [path, lines] of tables) {
      const write = open({ path });
      let chunk = "";
      for (const line of lines) {
        chunk += line;
        if (chunk.length < charactersPerWrite) continue;
        write(chunk);
        chunk = "";
      }
      write(chunk);
    }
  });
}

async function printTables(result: RunResult | Comparison, { isCutShort }: { isCutShort: boolean }): Promise<void> {
  const results = "scenarios" in result ? result.scenarios : [result];
  if (isCutShort || results.some(({ replications }) => replications[0]?.output.length)) await writeOut("\n");
  await writeLines("scenarios" in result ? comparisonTables(result) : runTables(result));
}
