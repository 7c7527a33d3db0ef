// The jobs that take a whole file: to analyse it, to emit its module, and to run its statements.
import { compile, transpile } from "../../index.js";
import { explain, formatExplanations } from "../../macro/explain.js";
import { filesRead } from "../../model/data-files.js";
import { compileVariant } from "../../model/open.js";
import { transpileModel } from "../../model/transpile.js";
import { diagnose, isError } from "../../service/diagnostics.js";
import { SourceFile } from "../../source/source-file.js";
import { formatValue } from "../../source/wording.js";
import { type Analysis, type Job, limits, math, type Source } from "../protocol.js";
import { outlineMacros, outlineScenarios } from "./outline.js";
import { printer } from "./replies.js";

export const analyse: Job<"analyse"> = (source, send) => {
  const diagnostics = diagnose(source);
  const hasErrors = diagnostics.some(isError);
  const paths = source.language === "model" ? filesRead(new SourceFile(source.text)) : [];
  send({ diagnostics, paths, compiled: hasErrors ? undefined : describe(source) });
};

function describe({ language, name: filename, text }: Source): Analysis["compiled"] {
  return language === "model"
    ? {
        code: shorten(compileVariant(new SourceFile(text, filename), new Map()).code),
        macros: [],
        scenarios: outlineScenarios(text),
      }
    : {
        code: shorten(pathComments(text) + compile(text, { filename, math }).code),
        macros: outlineMacros(text),
        scenarios: [],
      };
}

function pathComments(text: string): string {
  const paths = formatExplanations(explain(text, { math }));
  return paths && `${paths.replace(/^(?=.)/gm, "// ")}\n`;
}

function shorten(code: string): string {
  if (code.length <= limits.codeLength) return code;
  return `${code.slice(0, code.lastIndexOf("\n", limits.codeLength) + 1)}// Download the module to see the rest.\n`;
}

export const emit: Job<"emit"> = ({ language, name: filename, text }, send) => {
  send((language === "model" ? transpileModel(text, { filename }) : transpile(text, { filename, math })).code);
};

export const statements: Job<"statements"> = ({ name: filename, text }, send) => {
  const print = printer(send);
  const show = (label: string, value: number | readonly number[]): void => print(formatValue(value), label);
  compile(text, { filename, math }).run({ onResult: show, onList: show });
};
