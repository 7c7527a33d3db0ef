// The elements that go on from one round of a kernel to the next. Which do cannot be predicted, so no loop here branches.
import { columnLength } from "./memory.js";

export class Survivors {
  /** Where each was in the round before. */
  readonly places = new Int32Array(columnLength);
  /** The index of each among the results. */
  readonly elements = new Int32Array(columnLength);
  /** How many stretches of finished elements there were. */
  gaps = 0;

  /** `goesOn` is a column of ones and zeros, as words. Returns how many ones there are. */
  find(goesOn: Int32Array, count: number): number {
    const { places } = this;
    let kept = 0;
    let gaps = 0;
    for (let place = 0, previous = 1; place < count; place++) {
      const flag = (goesOn[2 * place + 1] as number) >> 29;
      places[kept] = place;
      kept += flag;
      gaps += previous & ~flag;
      previous = flag;
    }
    this.gaps = gaps;
    return kept;
  }

  /** After the first round, whose elements start at `first`, a place is as good as an index. */
  follow(kept: number, first: number | undefined): void {
    const { places, elements } = this;
    for (let at = 0; at < kept; at++) {
      elements[at] = first === undefined ? (elements[places[at] as number] as number) : first + (places[at] as number);
    }
  }

  deliver(own: Float64Array, results: Float64Array, count: number): void {
    const { elements } = this;
    for (let at = 0; at < count; at++) results[elements[at] as number] = own[at] as number;
  }
}

/**
 * Moves the doubles at `places` to the start of a column. They go as words, since a mask looks like a NaN, whose bits an
 * engine need not keep.
 */
export function gather(column: Int32Array, places: Int32Array, count: number): void {
  for (let at = 0; at < count; at++) {
    const place = 2 * (places[at] as number);
    column[2 * at] = column[place] as number;
    column[2 * at + 1] = column[place + 1] as number;
  }
}
