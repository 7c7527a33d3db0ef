import type { Flow, Sketch } from "../model/drawing.js";
import { SourceFile } from "../source/source-file.js";
import type { Film, Show } from "./film.js";
import { layOut } from "./layout/index.js";

const longestLine = 200;

/** `flows` are those of the same run, and `source` is the model's text. */
export function stageFilm(film: Film, sketch: Sketch, flows: readonly Flow[], source: string): Show {
  const { locations, units } = film.cast;
  const loads = locations.map(({ peak }) => ({ units: 0, entities: peak }));
  for (const { group } of units) (loads[group] as { units: number }).units++;
  const file = new SourceFile(source);
  const numbers = new Set([film.cues, film.closing ?? []].flat().flatMap((cue) => ("line" in cue ? cue.line : [])));
  const lines = Object.fromEntries(
    [...numbers].map((line) => [line, file.lineText(line).trim().slice(0, longestLine)]),
  );
  return { film, diagrams: layOut(sketch, flows, loads), homes: sketch.homes, keepsHours: sketch.keepsHours, lines };
}
