import { dirname } from "node:path";
import { analyse } from "../../model/analyse.js";
import { Failure } from "../failure.js";
import { gatherParts } from "../parts/join.js";
import { contains, realPath } from "../paths.js";
import { type SimulateFlags, simulate } from "./simulate.js";

type MergeFlags = Pick<SimulateFlags, "json" | "csv" | "report" | "allowOutside">;

/** Finishes the command that wrote the parts. */
export async function merge(paths: readonly string[], flags: MergeFlags): Promise<void> {
  const parts = await gatherParts(paths);
  const { path } = parts.label;
  const { externals, allowOutside, ...stored }: SimulateFlags = parts.label.flags;
  if (!flags.allowOutside) {
    // The user has not typed these, and may have had the parts from somebody else.
    const { csv, report, events, animate } = stored;
    const writes = analyse(parts.source).model?.header.files.some(({ mode }) => mode === "write");
    const folder = writes ? dirname(path) : undefined;
    const targets = [flags.csv ? undefined : csv, flags.report ? undefined : report, events, animate, folder];
    const outside = targets.find((target) => target !== undefined && !contains(realPath("."), realPath(target)));
    if (outside !== undefined)
      throw new Failure(
        `error: the parts' command writes to ${outside}, outside this folder; add --allow-outside to permit that`,
      );
  }
  await simulate(path, { ...stored, ...flags }, parts);
}
