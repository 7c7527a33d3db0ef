// What the three pictures have in common.
import type { Extent } from "../../../plot/scale.js";
import { countOf, formatNumber } from "../../../source/wording.js";
import { element } from "../../dom.js";
import type { CallFields, Failures, MacroOutline, Source, SweptFields } from "../../protocol.js";
import type { JobWorker } from "../../workers.js";
import type { Choice, Fields } from "../fields.js";
import type { Chart } from "./chart.js";
import { type Move, zoom } from "./gestures.js";

/** The call that the pictures are of. */
export interface Subject {
  readonly call: Source & CallFields;
  readonly outline: MacroOutline;
}

export interface Picture {
  readonly chart: Chart;
  /** Fills in the picture's fields. Returns what computes it, or why there is nothing to draw. */
  prepare(subject: Subject): ((worker: JobWorker) => void) | string;
}

export function variableChoices({ variables }: MacroOutline): Choice[] {
  return [["$0", "state"], ...variables.map((name): Choice => [name, name])];
}

export function labelOf(select: HTMLSelectElement): string {
  return select.selectedOptions[0]?.text ?? "";
}

export function describeProgress(share: number, { failures, firstFailure }: Failures, noun: string): string {
  const progress = share < 1 ? `${Math.floor(100 * share)}% so far. ` : "";
  return progress + (failures > 0 ? `${countOf(failures, noun)} failed. ${firstFailure}` : "");
}

export function describeExtent(label: string, [low, high]: Extent): string {
  return `${label} from ${formatNumber(low)} to ${formatNumber(high)}`;
}

export function textField(name: string): HTMLInputElement {
  return element("input", { ariaLabel: name, autocomplete: "off", spellcheck: false });
}

export function zoomButtons(onMove: (move: Move) => void, onReset: () => void): HTMLElement {
  const button = (text: string, name: string, onclick: () => void): HTMLElement =>
    element("button", { type: "button", ariaLabel: name, title: name, onclick }, text);
  return element(
    "span",
    { className: "zoom" },
    button("+", "Zoom in", () => onMove(zoom(0.5))),
    button("\u2212", "Zoom out", () => onMove(zoom(2))),
    button("Home", "Back to the first view", onReset),
  );
}

/** The fields for an argument that runs along an axis. */
export class SweptField {
  readonly element: HTMLElement;
  readonly #fields: Fields;
  readonly #select: HTMLSelectElement;
  readonly #from: HTMLInputElement;
  readonly #to: HTMLInputElement;
  #key = "";

  constructor(fields: Fields, direction: "Across" | "Up") {
    this.#fields = fields;
    this.#select = element("select", { ariaLabel: `${direction}: argument` });
    this.#from = textField(`${direction}: start`);
    this.#to = textField(`${direction}: end`);
    this.element = element(
      "span",
      { className: "range" },
      element("i", {}, direction.toLowerCase()),
      this.#select,
      this.#from,
      "to",
      this.#to,
    );
  }

  get label(): string {
    return labelOf(this.#select);
  }

  /** The choice is kept under `key`, and each argument's range under `rangePrefix`. */
  show(outline: MacroOutline, choices: readonly Choice[], key: string, rangePrefix: string): SweptFields {
    const symbol = this.#fields.choose(this.#select, key, choices);
    const position = Number(symbol.slice(1));
    const [from, to] = surroundings(Number(outline.parameters[position - 1]?.text));
    this.#key = rangePrefix + symbol;
    return {
      position,
      from: this.#fields.bind(this.#from, `${this.#key}.from`, formatNumber(from)),
      to: this.#fields.bind(this.#to, `${this.#key}.to`, formatNumber(to)),
    };
  }

  /** The settings that make this the range. */
  settingsFor([low, high]: Extent): Record<string, string> {
    return { [`${this.#key}.from`]: formatNumber(low), [`${this.#key}.to`]: formatNumber(high) };
  }
}

function surroundings(value: number): Extent {
  if (!Number.isFinite(value) || Math.abs(value) <= 1) return [-2, 2];
  const [near = 0, far = 0] = [0.4, 1.6].map((share) => Number((share * value).toPrecision(3)));
  return value > 0 ? [near, far] : [far, near];
}
