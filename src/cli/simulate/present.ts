// Writes and prints what a study found.
import { basename, join } from "node:path";
import { csvFiles } from "../../model/report/csv.js";
import type { FlowDiagram } from "../../model/report/flow-diagram.js";
import { reportPage } from "../../model/report/page.js";
import { growthWarnings, precisionLines } from "../../model/report/run-length.js";
import { distinctWarnings } from "../../model/report/warnings.js";
import type { ScenarioResult } from "../../model/runtime/study/results.js";
import type { Comparison, RunResult } from "../../model/studies/driver.js";
import { exitStatus, Failure } from "../failure.js";
import { toJson, writeLines, writeOut } from "../output.js";
import { type Content, streamFiles, type WholeFile } from "../writer.js";
import { modelFiles } from "./files.js";
import { comparisonTables, runTables } from "./tables.js";

interface Ending {
  /** Of the model, as it was given and as messages name it. */
  readonly path: string;
  readonly filename: string;
  readonly isJson: boolean;
  /** Says how far an interrupted study got. */
  readonly notice: string | undefined;
  readonly report: string | undefined;
  /** By the name of the scenario. */
  readonly diagrams: ReadonlyMap<string, FlowDiagram> | undefined;
  readonly csv: string | undefined;
}

const charactersPerWrite = 1 << 16;

export async function present(whole: RunResult | Comparison, ending: Ending): Promise<void> {
  const { path, filename, isJson, notice, report, diagrams, csv } = ending;
  const { workbooks, ...result } = { ...whole, files: {} };
  const texts = new Map<string, Content>(Object.entries({ ...whole.files, ...workbooks }));
  const results = "scenarios" in result ? result.scenarios : [result];
  const growth = growthWarnings(results);
  try {
    // First, since a reader of the output that has seen enough ends the process.
    // A model's files are replaced only by those of a whole run.
    const files = notice ? [] : modelFiles(path, texts);
    const title = basename(filename);
    const diagramOf = ({ scenario }: ScenarioResult): FlowDiagram | undefined => diagrams?.get(scenario);
    if (report !== undefined) files.push({ path: report, content: reportPage(result, { title, notice, diagramOf }) });
    await writeAll(
      files,
      csv === undefined ? [] : csvFiles(results).map(({ name, lines }) => [join(csv, name), lines]),
    );
  } finally {
    // The timeline is there for the report alone.
    for (const scenario of results) delete scenario.timeline;
    await (isJson ? writeOut(toJson(result)) : printTables(result, { isCutShort: notice !== undefined }));
  }
  for (const { code, message } of distinctWarnings(results)) {
    console.error(`${filename}: warning[${code}]: ${message}`);
  }
  for (const text of growth) console.error(`${filename}: warning[still-growing]: ${text}`);
  for (const { text, isMet } of precisionLines(result.precision ?? [])) {
    const cap = notice ? "" : " The replications have reached their cap, which --max-replications raises.";
    if (!isMet) console.error(`${filename}: warning[imprecise]: ${text}${cap}`);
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
