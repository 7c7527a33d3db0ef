// Makes a model or a study from a request, as the command and each of its threads do.
import { openModel as openWithFiles } from "../../model/compile.js";
import type { DeclaredFile } from "../../model/runtime/run/definition.js";
import { keepEverything } from "../../model/runtime/study/keeping.js";
import { planComparison, planRun, type RunPlan } from "../../model/runtime/study/settings.js";
import { Study } from "../../model/runtime/study/study.js";
import type { OpenModel } from "../../model/tables/open.js";
import { SourceFile } from "../../source/source-file.js";
import { fileReader } from "./files.js";
import type { ModelRequest, StudyRequest } from "./protocol.js";
import { tables } from "./table-files.js";

export function openModel({ path, text, filename }: ModelRequest): OpenModel {
  return openWithFiles(new SourceFile(text, filename), { readFile: fileReader(path), tables });
}

export function openStudy(request: StudyRequest, prepare = (plans: readonly RunPlan[]) => plans): Study {
  return new Study(prepare(plansOf(request, openModel(request))), { ...request.options, tables }, keepEverything);
}

type Choice = Pick<StudyRequest, "options"> & Partial<Pick<StudyRequest, "comparison">>;

function plansOf({ options, comparison }: Choice, { baseline, variants }: OpenModel): RunPlan[] {
  return comparison
    ? planComparison(baseline, { ...options, ...comparison }, variants)
    : [planRun(baseline, options, variants)];
}

/** The files of the scenarios that are asked for, whose parameters may name others than the model's own. None is read. */
export function filesInUse(request: ModelRequest & Choice): DeclaredFile[] {
  const unread = openWithFiles(new SourceFile(request.text, request.filename), {});
  const files = plansOf(request, unread).flatMap(({ definition }) => definition.files);
  return [...new Map(files.map((file) => [`${file.mode} ${file.path}`, file])).values()];
}
