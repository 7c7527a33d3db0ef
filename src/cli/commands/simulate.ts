import { createRequire } from "node:module";
import { resolve } from "node:path";
import { isatty } from "node:tty";
import { compileModel, type RunOptions, type RunResult, SettingError } from "../../model/index.js";
import { messageOf } from "../../model/runtime/kernel/fault.js";
import { quote } from "../../source/wording.js";
import { Failure, usageError, withCodeFrames } from "../failure.js";
import { readSource } from "../input.js";
import { toJson, writeLines, writeOut } from "../output.js";
import { fileAccess } from "../simulate/files.js";
import { askOnTerminal } from "../simulate/prompt.js";
import { resultTables } from "../simulate/tables.js";

interface SimulateFlags {
  seed?: number;
  replications?: number;
  scenario?: string;
  set?: string[];
  run?: string;
  json?: boolean;
  externals?: string;
  allowOutside?: boolean;
  maxEntities?: number;
  maxSteps?: number;
  maxEvents?: number;
}

export async function simulate(path: string, flags: SimulateFlags): Promise<void> {
  if (/\.hmd$/i.test(path)) throw usageError(`${path} is a macro file; run it with \`mexec run\``);
  const { seed, replications, scenario, run: runLength, json, maxEntities, maxSteps, maxEvents } = flags;
  const set = Object.fromEntries((flags.set ?? []).map(splitAssignment));
  const file = await readSource(path);
  const model = compileModel(file.text, { filename: file.filename });
  const inputs = flags.externals === undefined ? [] : [flags.externals];
  const options: RunOptions = {
    ...{ seed, replications, scenario, set, runLength, maxEntities, maxSteps, maxEvents },
    ...fileAccess(path, model.files, { inputs, allowOutside: flags.allowOutside ?? false }),
    externals: flags.externals === undefined ? undefined : loadExternals(flags.externals),
    onOutput: json ? undefined : (text) => process.stdout.write(`${text}\n`),
    onPrompt: isatty(0) && isatty(2) ? askOnTerminal : undefined,
  };
  const result = await withCodeFrames(file, () => {
    try {
      return model.run(options);
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      throw error.code === "invalid-option" ? usageError(error.message) : new Failure(`error: ${error.message}`);
    }
  });
  await (json ? writeOut(toJson(result)) : writeLines(resultTables(result)));
  printWarnings(result, file.filename);
}

function splitAssignment(assignment: string): [name: string, text: string] {
  const equals = assignment.indexOf("=");
  if (equals < 1) throw usageError(`--set takes NAME=TEXT, not ${quote(assignment)}`);
  return [assignment.slice(0, equals).trim(), assignment.slice(equals + 1)];
}

/** The command line is a CommonJS bundle; `require` takes ES modules too. */
function loadExternals(path: string): RunOptions["externals"] {
  try {
    const exported = createRequire(resolve(path))(resolve(path));
    return { ...exported.default, ...exported };
  } catch (error) {
    throw new Failure(`error: cannot load ${path}: ${messageOf(error).split("\n")[0]}`);
  }
}

function printWarnings({ replications }: RunResult, filename: string): void {
  replications.forEach(({ warnings }, index) => {
    const which = replications.length > 1 ? `Replication ${index + 1}: ` : "";
    for (const { code, message } of warnings) console.error(`${filename}: warning[${code}]: ${which}${message}`);
  });
}
