// Runs a whole file: the statements of a macro file, or a model.
import { compile } from "../../index.js";
import type { RunOptions } from "../../model/index.js";
import { reportMarkup } from "../../model/report/page.js";
import { countOf } from "../../source/wording.js";
import { allScenarios, type Job, limits, type OutputUpdate } from "../protocol.js";
import { DrawnModel, runOptionsOf } from "./drawn-model.js";
import { evaluateWhole, formatValue } from "./fields.js";

export const statements: Job<"statements"> = ({ name: filename, text }, send) => {
  const print = printer(send);
  const show = (label: string, value: number | readonly number[]): void => print(formatValue(value), label);
  compile(text, { filename }).run({ onResult: show, onList: show });
};

export const simulate: Job<"simulate"> = (request, send) => {
  const { scenario } = request;
  const replications = evaluateWhole(request.replications, "Replications", 1, limits.replications);
  const isComparison = scenario === allScenarios;
  const print = printer(send);
  let current = 0;
  let characters = 0;
  const options: RunOptions = {
    ...runOptionsOf(request),
    replications,
    timeline: true,
    onOutput(message, { replication }) {
      characters += message.length + 1;
      if (characters > limits.outputCharacters) {
        throw new Error(`The playground takes at most ${countOf(limits.outputCharacters, "character")} of messages.`);
      }
      if (isComparison) return;
      if (replications > 1 && replication !== current) print(`Replication ${replication}`, undefined, "note");
      current = replication;
      print(message);
    },
  };
  const model = new DrawnModel(request);
  const { run, compare } = model.studies;
  const result = isComparison ? compare(options) : run({ ...options, scenario: scenario || undefined });
  if (isComparison && characters > 0) send({ kind: "note", text: "The report has each scenario's messages." });
  send({
    kind: "report",
    markup: reportMarkup(result, { diagramOf: (each) => model.diagramOf(each) }),
    files: result.files,
  });
};

type Print = (text: string, label?: string, kind?: OutputUpdate["kind"]) => void;

/** Passes on no more than a page can show. */
function printer(send: (update: OutputUpdate) => void): Print {
  const shorten = (text: string): string =>
    text.length > limits.outputLineLength ? `${text.slice(0, limits.outputLineLength)}…` : text;
  let count = 0;
  return (text, label, kind = "line") => {
    count++;
    if (count <= limits.outputLines) send({ kind, text: shorten(text), label: label && shorten(label) });
    if (count === limits.outputLines + 1) {
      send({ kind: "note", text: `Only the first ${countOf(limits.outputLines, "line")} are shown.` });
    }
  };
}
