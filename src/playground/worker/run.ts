// Runs the statements of a macro file.
import { compile } from "../../index.js";
import { countOf } from "../../source/wording.js";
import { type Job, limits, type OutputUpdate } from "../protocol.js";
import { formatValue } from "./fields.js";

export const statements: Job<"statements"> = ({ name: filename, text }, send) => {
  const print = printer(send);
  const show = (label: string, value: number | readonly number[]): void => print(formatValue(value), label);
  compile(text, { filename }).run({ onResult: show, onList: show });
};

type Print = (text: string, label?: string, kind?: OutputUpdate["kind"]) => void;

/** Passes on no more than a page can show. */
export function printer(send: (update: OutputUpdate) => void): Print {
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
