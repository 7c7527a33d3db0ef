// Finds the figures that a formula names.
import { foldName } from "../../kernel/names.js";
import { type Figures, isObserved, isOffDuty } from "../../results/figures.js";
import type { FigureSource, Path } from "./formula.js";

type Part = Readonly<Record<string, unknown>>;

/** Where a path came to an end. Rows of figures and tables of rows take turns on the way, so odd depths are tables. */
export interface Dead {
  readonly part: unknown;
  /** How many of its keys were found, and the last of these. */
  readonly depth: number;
  readonly lastKey: string;
}

/** Of a table or a row. The periods are numbered from 1, and no other list holds figures. */
export function keysIn(part: unknown): string[] {
  if (Array.isArray(part)) return part.map((_, index) => String(index + 1));
  const own = Object(part) as Part;
  return Object.keys(own).filter((key) => key === "periods" || !Array.isArray(own[key]));
}

/** The key as it was declared. */
export function keyIn(part: unknown, name: string): string | undefined {
  if (Array.isArray(part)) return part[Number(name) - 1] ? name : undefined;
  const own = Object(part) as Part;
  if (Object.hasOwn(own, name) && !Array.isArray(own[name])) return name;
  const folded = foldName(name);
  return keysIn(part).find((key) => foldName(key) === folded);
}

/** As a formula has it. */
export function pathText(path: Path): string {
  return path.map((key) => (typeof key === "number" ? "*" : key)).join(".");
}

export class FigureReader implements FigureSource {
  readonly #figures: Figures;
  /** For each path that was asked for: how far it got at best, or undefined once it has led to a figure. */
  readonly #ends = new Map<Path, Dead | undefined>();

  constructor(figures: Figures) {
    this.#figures = figures;
  }

  /** The paths that have led to no figure, whatever stood for their stars. */
  get deadEnds(): [Path, Dead][] {
    return [...this.#ends].filter((entry): entry is [Path, Dead] => entry[1] !== undefined);
  }

  valueAt(path: Path, keys: readonly string[]): number {
    const isMeasure = path.length === 1 && keyIn(this.#figures.measures, path[0] as string) !== undefined;
    const way = isMeasure ? ["measures", ...path] : path;
    const end = this.#follow(way, keys);
    const { part, depth, lastKey, isSeen } = end;
    const isFigure = depth === way.length && (typeof part === "number" || part === null);
    this.#note(path, isFigure ? undefined : end);
    if (isFigure) return isSeen && part !== null ? part : Number.NaN;
    // A log that nothing was written to has no row.
    const isEmptyTotal = lastKey === "logs" && depth % 2 === 1 && /^(count|sum)$/i.test(String(path[depth + 1]));
    return isEmptyTotal ? 0 : Number.NaN;
  }

  keysOf(path: Path): string[][] {
    let ways: string[][] = [[]];
    for (const [depth, key] of path.entries()) {
      if (typeof key === "string") continue;
      ways = ways.flatMap((keys) => {
        const end = this.#follow(path.slice(0, depth), keys);
        this.#note(path, end);
        return end.depth < depth ? [] : keysIn(end.part).map((own) => [...keys, own]);
      });
    }
    if (ways.length > 0) this.#note(path, undefined);
    return ways;
  }

  #follow(path: Path, keys: readonly string[]): Dead & { readonly isSeen: boolean } {
    let part: unknown = this.#figures;
    let [depth, lastKey, isSeen] = [0, "", true];
    for (const step of path) {
      const key = keyIn(part, typeof step === "number" ? (keys[step] as string) : step);
      if (key === undefined) break;
      const own = part as Part;
      isSeen &&= depth % 2 === 1 || (isObserved(own, key) && !isOffDuty(own, key));
      part = Array.isArray(part) ? part[Number(key) - 1] : own[key];
      lastKey = key;
      depth++;
    }
    return { part, depth, lastKey, isSeen };
  }

  #note(path: Path, end: Dead | undefined): void {
    const furthest = this.#ends.has(path) ? (this.#ends.get(path)?.depth ?? Infinity) : -1;
    if (!end || end.depth > furthest) this.#ends.set(path, end);
  }
}
