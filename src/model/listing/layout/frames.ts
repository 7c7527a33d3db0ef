// Cuts a listing into sections, at its frames of stars.
import type { Cell, Line } from "./line.js";

export interface Section {
  /** The first line of text in its frame. */
  readonly title: Cell;
  /** Any others, such as the path of the model. */
  readonly subtitles: readonly Cell[];
  readonly lines: readonly Line[];
}

interface Framed {
  /** What stands above the first frame. */
  readonly preamble: readonly Line[];
  readonly sections: readonly Section[];
  /** The first row of stars that opens no whole frame. */
  readonly broken: Line | undefined;
}

export function splitSections(lines: readonly Line[]): Framed {
  const preamble: Line[] = [];
  const sections: Section[] = [];
  let body = preamble;
  let broken: Line | undefined;
  // Stars further right than the first frame's are a comment in logic.
  const margin = (lines.find(isStars)?.indent ?? 0) + 2;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as Line;
    const opensFrame = isStars(line) && line.indent <= margin;
    const end = opensFrame ? frameEnd(lines, index) : undefined;
    const [title, ...subtitles] = end === undefined ? [] : lines.slice(index + 1, end).flatMap(framedText);
    if (end === undefined || !title) {
      if (opensFrame) broken ??= line;
      body.push(line);
      continue;
    }
    body = [];
    sections.push({ title, subtitles, lines: body });
    index = end;
  }
  // A file that ends inside the top of a frame has too few stars there to open one.
  const last = lines.findLast((line) => !line.isEmpty);
  if (last && last.indent <= margin && /^ *\*+$/.test(last.grid) && !isStars(last)) broken ??= last;
  return { preamble, sections, broken };
}

function isStars({ grid }: Line): boolean {
  return /^ *\*{20,}$/.test(grid);
}

function frameEnd(lines: readonly Line[], start: number): number | undefined {
  for (let index = start + 1; index < lines.length; index++) {
    const line = lines[index] as Line;
    if (isStars(line)) return index;
    if (!line.isEmpty && line.grid[line.indent] !== "*") break;
  }
  return undefined;
}

function framedText(line: Line): Cell[] {
  const cell = line.cell(line.indent + 1, line.grid.length - (line.grid.endsWith("*") ? 1 : 0));
  return cell.text ? [cell] : [];
}
