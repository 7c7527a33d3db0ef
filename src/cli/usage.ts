// The commands with their arguments and flags. Each one's module is loaded only when it runs, for a quick start.
import { Command, InvalidArgumentError, Option } from "commander";
import { maxReplications } from "../model/runtime/kernel/limits.js";
import { maxThreads } from "../parallel/crew/thread.js";
import { limits as pageLimits } from "../publish/publication.js";
import { meaningOfCommas } from "../source/characters.js";
import { usageError } from "./failure.js";

const maxLastStates = 1_000_000;

const wholeNumber = wholeNumberIn(1);
const replicationCount = wholeNumberIn(1, maxReplications);
const threadCount = wholeNumberIn(1, maxThreads);

export function describeCommands(): Command {
  const program = new Command("mexec")
    .description("Compiles iteration macros (.hmd) and simulation models (.sim) to JavaScript, and runs them.")
    .version(PACKAGE_VERSION)
    .showHelpAfterError("(add --help for the usage)")
    .addHelpText(
      "after",
      "\n`mexec FILE` is `mexec run FILE`.\nExit status: 0 success, 1 a fault in a file or a run, 2 wrong usage.",
    )
    .allowExcessArguments()
    .hook("preAction", (_program, command) => refuseStrayWords(command))
    .exitOverride();

  withMacroFlags(program.command("run"))
    .description("run a macro file's statements and print their results")
    .argument("<file>", "a macro file, or - for standard input")
    .option("--json", "print the variables as one JSON object")
    .action(async (file, flags) => (await import("./commands/run.js")).run(file, flags));

  withMacroCall(program.command("call"))
    .description("run one macro and print its result")
    .argument(
      "[args...]",
      "$1, $2, ...: each a number, a constant like pi/4, or a list like '[1, 2]' or @file.csv:heading",
    )
    .addOption(
      new Option("--trace", "first print a row for each clause that runs").conflicts(["sequence", "json", "plot"]),
    )
    .option("--sequence", "print the state and the variables after each iteration, as CSV")
    .option("--json", "print JSON")
    .option("--plot <file>", "draw the sequence in a .svg or .png file")
    .action(async (file, macro, stop, args, flags) =>
      (await import("./commands/call.js")).call(file, macro, stop, args, flags),
    );

  withMacroCall(program.command("sweep"))
    .description("run one macro over ranges of its arguments and print CSV")
    .argument("[args...]", "$1, $2, ...: as for call, or ranges from:to:count; several ranges make a grid")
    .option("--input <file.csv>", "take the arguments that are left out, or are _, from its rows; - is standard input")
    .option("--column <name=heading>", "take a parameter, or stop, from that column of the file; repeatable", collect)
    .option("--keep-columns", "pass the file's other columns through, as text")
    .addOption(new Option("--decimal <mark>", "the decimal mark in that file").choices(["point", "comma"]))
    .option("--keep-going", "leave the result of a failing or unreadable row empty, and go on")
    .option("--variables", "add a column for each variable's final value")
    .option("--last <n>", "give the last n states of each row", wholeNumberIn(1, maxLastStates))
    .option("--json", "print JSON")
    .option("--plot <file>", "draw a curve, dots (with --last) or a heat map (two ranges) in a .svg or .png file")
    .option("--threads <n>", "how many threads to use (default: one for each core, for long work)", threadCount)
    .addOption(new Option("--native", "build kernels with the C compiler, for long work").conflicts("vectorize"))
    .action(async (file, macro, stop, args, flags) =>
      (await import("./commands/sweep.js")).sweep(file, macro, stop, args, flags),
    );

  withMacroFlags(program.command("build"))
    .description("precompile files to JavaScript modules, with declarations and source maps")
    .argument("<paths...>", "files, and folders to search")
    .option("--out-dir <folder>", "write there, in the inputs' layout, and not beside each input")
    .addOption(new Option("--format <format>", "the kind of module").choices(["esm", "cjs"]).default("esm"))
    .option("--batch", "give each macro map, mapInto, mapTable, tryMap, sequence and table")
    .option("--vectorize", "as --batch, with kernels of WebAssembly for the vector unit")
    .option("--minify", "minify the modules")
    .addOption(
      new Option("--types-only", "write only the declarations for importing the files themselves").conflicts([
        "format",
        "minify",
      ]),
    )
    .option("--watch", "build again whenever a file changes")
    .action(async (paths, flags) => (await import("./commands/build.js")).build(paths, flags));

  const simulate = program
    .command("simulate")
    .description("run a simulation model and print its figures")
    .option("--replications <n>", "how many independent runs to make", replicationCount)
    .option("--replication <n>", "run only this one, or with --replications those from it on", replicationCount)
    .option(
      "--until <figure=width>",
      "add runs until the interval's half-width is this, or this % of the mean",
      collect,
    )
    .option("--max-replications <n>", "where --until gives up (default: 10000)", replicationCount)
    .option("--scenario <name>", "use a scenario's parameters; repeat it to compare several", collect)
    .option("--compare", "compare the model as written with every scenario, or with those named")
    .option("--csv <folder>", "also write the tables there")
    .option("--events <file>", "write a CSV row for each thing that happens")
    .addOption(
      new Option("--trace", "print each statement as it runs, with the values that it assigns").conflicts("json"),
    )
    .option("--animate <file>", "write a page that plays the first replication")
    .option("--from <time>", 'where the events, the trace and the animation begin, such as 90 or "8 hr"')
    .option("--to <time>", "where they end")
    .option("--entity <number|type>", "only the events and statements of this entity, or of this type")
    .option("--location <name>", "only the events and statements at this location or unit")
    .addOption(
      new Option("--shard <k/n>", "run only the kth of n shares of the replications, and write it as a part for merge")
        .argParser(shardOf)
        .conflicts(["until", "trace", "queue", "externals"]),
    )
    .option("--out <file>", "where --shard writes its part (default: MODEL-K-of-N.part)");
  withModelFlags(simulate).action(async (file, flags) =>
    (await import("./commands/simulate.js")).simulate(file, flags),
  );

  const optimize = program
    .command("optimize")
    .description("find the best setting of a simulation model's parameters")
    .requiredOption("--vary <name[=values]>", "a parameter, with LOW:HIGH, LOW:HIGH:STEP or A,B,C; repeatable", collect)
    .option("--minimize <formula>", 'over parameters and figures, such as "entities.C.averageInSystem + 2 * Clerks"')
    .option("--maximize <formula>", "likewise")
    .option("--subject-to <condition>", 'such as "resources.Clerk.utilization <= 0.9"; repeatable', collect)
    .option("--budget <n>", "the most replications in all (default: 1000, and 1000 for each parameter)", wholeNumber)
    .option("--scenario <name>", "take the other parameters from a scenario")
    .addOption(refused("--shard <k/n>", "An optimisation decides as it goes what to run next; use --queue."));
  withModelFlags(optimize).action(async (file, flags) =>
    (await import("./commands/optimize.js")).optimize(file, flags),
  );

  program
    .command("merge")
    .description("join the parts that simulate --shard wrote, and print and write what one run would have")
    .argument("<parts...>", "every part, in any order")
    .option("--json", "print the result as JSON")
    .option("--csv <folder>", "also write the tables there")
    .option("--report <file.html>", "also write a page with charts and tables")
    .option("--allow-outside", "let the parts' command, and the model, write outside this folder")
    .addOption(refused("--events <file>", "Give it to simulate --shard, and merge writes the file."))
    .addOption(refused("--animate <file>", "Give it to simulate --shard, and merge writes the file."))
    .action(async (parts, flags) => (await import("./commands/merge.js")).merge(parts, flags));

  program
    .command("worker")
    .description("run the replications that simulate and optimize send to a queue")
    .option("--queue <address>", queueHelp)
    .option("--threads <n>", "how many replications to run at once (default: one for each core)", threadCount)
    .option("--max-seconds <n>", "the limit on the time of one replication", wholeNumber, 3600)
    .option("--max-memory <megabytes>", "the limit on the heap of each thread", wholeNumberIn(64, 1_000_000), 2048)
    .action(async (flags) => (await import("./commands/worker.js")).worker(flags));

  const publish = program
    .command("publish")
    .description("write one page on which anybody can run a model with other parameters")
    .requiredOption("--out <file.html>", "the page")
    .option("--title <text>", "its heading (default: from the file's name)")
    .option("--vary <name[=values]>", "offer only this parameter, with values as for optimize; repeatable", collect)
    .option("--replications <n>", "how many runs it makes at first", wholeNumberIn(1, pageLimits.replications), 20);
  withSettingFlags(publish).action(async (file, flags) => (await import("./commands/publish.js")).publish(file, flags));

  program
    .command("import")
    .description("print a ProModel listing as a .sim file")
    .argument("<listing>", "a model as ProModel prints it to a text file, or - for standard input")
    .option("--no-check", "print it even if its names or logic have errors")
    .action(async (file, flags) => (await import("./commands/import.js")).printAsModel(file, flags));

  program
    .command("check")
    .description("report errors and warnings, and run nothing")
    .argument("<files...>", "files and folders, or - for standard input")
    .option("--strict", strictHelp)
    .addOption(mathOption())
    .option("--explain", "say which way each macro is run, and why")
    .option("--json", "print the diagnostics as a JSON array")
    .option("--allow-outside", "read a model's tables outside its folder too")
    .action(async (files, flags) => (await import("./commands/check.js")).check(files, flags));

  program
    .command("format")
    .description("indent and space files in the standard way, and name those that change")
    .argument("<paths...>", "files, folders to search, or - to format standard input to standard output")
    .option("--check", "change nothing, and exit with 1 if a file would change")
    .addOption(new Option("--language <name>", "the language, whatever the extension").choices(["hmd", "sim"]))
    .action(async (paths, flags) => (await import("./commands/format.js")).format(paths, flags));

  program
    .command("lsp")
    .description("serve an editor, by the Language Server Protocol")
    .option("--stdio", "talk over standard input and output, which is the only way")
    .option("--strict", strictHelp)
    // Some editors add this. The server's library reads it, and ends when that process does.
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(async (flags) => (await import("./commands/lsp.js")).lsp(flags));

  program
    .command("debug")
    .description("debug a model for an editor, by the Debug Adapter Protocol on standard input and output")
    .action(async () => (await import("./commands/debug.js")).debug());

  withMacroFlags(program.command("repl"))
    .description("define and run macros interactively")
    .argument("[file]", "a macro file to load first")
    .action(async (file, flags) => (await import("./commands/repl.js")).repl(file, flags));

  program
    .command("playground")
    .description("serve a page for editing, tracing and plotting, to this machine only")
    .argument("[file]", "a macro file or a model to open")
    .option("--port <n>", "the port, or 0 for any free one", wholeNumberIn(0, 65_535), 6393)
    .option("--allow-outside", "also serve data files that the model names outside its folder")
    .action(async (file, flags) => (await import("./commands/playground.js")).playground(file, flags));

  return program;
}

const queueHelp = "the Redis or Valkey server of the workers, such as redis://HOST:6379 (default: MEXEC_QUEUE)";
const strictHelp = "allow only HMD's own expressions in macros";

function mathOption(): Option {
  const help = "whose sin, exp, ^ and the like to use; portable gives the same bits on every engine (default: engine)";
  return new Option("--math <library>", help).choices(["engine", "portable"]);
}

function withMacroFlags(command: Command): Command {
  return command
    .option("--strict", strictHelp)
    .option("--no-optimize", "skip the optimisation passes")
    .addOption(mathOption())
    .option("--max-iterations <n>", "bound all the iterations of each call", wholeNumber);
}

function withMacroCall(command: Command): Command {
  return withMacroFlags(command)
    .option("--no-vectorize", "keep to JavaScript, without WebAssembly")
    .argument("<file>", "a macro file, or - for standard input")
    .argument("<macro>", "the macro's name")
    .argument("<stop>", "a count of iterations, a precision between 0 and 1, or a range of either");
}

function withModelFlags(command: Command): Command {
  return withSettingFlags(command)
    .option("--json", "print the result as JSON")
    .option("--report <file.html>", "also write a page with charts and tables")
    .option("--threads <n>", "how many replications to run at once (default: up to one for each core)", threadCount)
    .addOption(new Option("--queue <address>", queueHelp).conflicts("threads"))
    .option("--externals <module>", "a JavaScript module whose exports XSUB() calls");
}

/** Those that say what is run, wherever it runs. */
function withSettingFlags(command: Command): Command {
  return command
    .argument("<file>", "a model, or - for standard input")
    .option("--seed <n>", "the seed of the random streams (default: 1)", wholeNumberIn(0))
    .option("--set <name=text>", "replace a parameter's text; repeatable", collect)
    .option("--run <time>", 'the run length, such as 480 or "8 hr"')
    .option("--confidence <level>", "the level of the intervals (default: 95%)", confidenceLevel)
    .option("--allow-outside", "let the model read and write outside its folder")
    .option("--max-entities <n>", "the limit on entities at once (default: 500000)", wholeNumber)
    .option("--max-steps <n>", "the limit on steps at one instant (default: 50000000)", wholeNumber)
    .option("--max-events <n>", "the limit on events without a run length (default: 50000000)", wholeNumber);
}

/** Commander's own message only counts them. */
function refuseStrayWords(command: Command): void {
  const { args, registeredArguments: expected } = command;
  const stray = args[expected.length];
  if (stray === undefined || expected.at(-1)?.variadic) return;
  const advice =
    command.name() === "run" ? "to run one macro, use `mexec call FILE MACRO STOP`" : "quote a value that has a space";
  command.error(`error: '${stray}' is one argument too many for '${command.name()}'; ${advice}`);
}

function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function wholeNumberIn(lowest: number, highest = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    // `Number` alone would take an empty text for 0.
    const value = /^\s*[+.\d]/.test(text) ? Number(text) : Number.NaN;
    if (Number.isSafeInteger(value) && value >= lowest && value <= highest) return value;
    const meaning = meaningOfCommas(text);
    const hint = meaning && meaning !== "decimal" ? ", without thousands separators" : "";
    const limit = highest === Number.MAX_SAFE_INTEGER ? "2^53 - 1" : highest;
    throw new InvalidArgumentError(`It must be a whole number from ${lowest} to ${limit}${hint}.`);
  };
}

/** A flag that users will try with this command, and the reason why it has none. */
function refused(flags: string, reason: string): Option {
  return new Option(flags).hideHelp().argParser(() => {
    throw usageError(`${flags.split(" ")[0]} cannot be used here. ${reason}`);
  });
}

function shardOf(text: string): { number: number; count: number } {
  const [number = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (number >= 1 && number <= count && count <= maxReplications) return { number, count };
  throw new InvalidArgumentError("It must be K/N, with K from 1 to N, such as 3/10.");
}

/** `90%`, `90` and `0.9` are the same. */
function confidenceLevel(text: string): number {
  const [, digits, percent] = /^(\d*\.?\d+)(%?)$/.exec(text) ?? [];
  const level = Number(percent || Number(digits) > 1 ? `${digits}e-2` : digits);
  if (level >= 0.5 && level <= 0.9999) return level;
  throw new InvalidArgumentError("It must be from 50% to 99.99%.");
}
