import type { Variable } from "../nodes.js";

/** A set of variables as bits, cheap to copy and to merge however many variables a routine has. */
export class VariableSet {
  /** Shared by all sets that descend from one another. */
  readonly #numbers: Map<Variable, number>;
  readonly #words: number[];

  constructor(numbers = new Map<Variable, number>(), words: number[] = []) {
    this.#numbers = numbers;
    this.#words = words;
  }

  copy(): VariableSet {
    return new VariableSet(this.#numbers, this.#words.slice());
  }

  empty(): VariableSet {
    return new VariableSet(this.#numbers);
  }

  has(variable: Variable): boolean {
    const number = this.#numbers.get(variable);
    return number !== undefined && ((this.#words[number >> 4] ?? 0) & bit(number)) !== 0;
  }

  add(variable: Variable): void {
    const number = this.#numbers.get(variable) ?? this.#numbers.size;
    this.#numbers.set(variable, number);
    while (this.#words.length <= number >> 4) this.#words.push(0);
    this.#words[number >> 4] = (this.#words[number >> 4] ?? 0) | bit(number);
  }

  delete(variable: Variable): void {
    const number = this.#numbers.get(variable);
    if (number === undefined || number >> 4 >= this.#words.length) return;
    this.#words[number >> 4] = (this.#words[number >> 4] ?? 0) & ~bit(number);
  }

  /** Returns whether that added anything. */
  addAll(other: VariableSet): boolean {
    let grew = false;
    other.#words.forEach((word, index) => {
      const before = this.#words[index] ?? 0;
      this.#words[index] = before | word;
      grew ||= (word & ~before) !== 0;
    });
    return grew;
  }
}

/** Sixteen to a word, so that a word is a small integer in every engine. */
function bit(number: number): number {
  return 1 << (number & 15);
}
