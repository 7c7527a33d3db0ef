// The fields that choose a call of a macro.
import { byId, element } from "../dom.js";
import type { CallRequest, MacroOutline, SweepRequest } from "../protocol.js";
import type { Choice, Field, Fields } from "./fields.js";

const sweepSteps = 400;
const longestIntegerSweep = 5000;

export class Controls {
  readonly #fields: Fields;
  readonly #arguments = byId("arguments");
  readonly #reset = byId("reset");

  constructor(fields: Fields) {
    this.#fields = fields;
    this.#reset.onclick = () => {
      byId("macro").focus();
      fields.forget(callPrefix());
    };
  }

  /** Fills in the fields for the chosen macro, and returns what they say. */
  showCall(macros: readonly MacroOutline[]): Omit<CallRequest, "tracePage"> | undefined {
    const names = macros.map(({ name }): Choice => [name, name]);
    const name = this.#fields.choose(byId("macro"), "macro", names);
    const outline = macros.find((macro) => macro.name === name);
    if (!outline) return undefined;
    this.showReset();

    const args = this.#argumentFields(outline).map((field, index) =>
      this.#fields.bind(field, `${name}.$${index + 1}`, outline.parameters[index]?.text ?? ""),
    );
    const lengths = [200, 2000, 20_000].map((length): Choice => [String(length), length.toLocaleString("en-US")]);
    return {
      macro: name,
      stop: this.#fields.bind(byId("stop-field"), `${name}.stop`, outline.stop),
      args,
      plottedIterations: Number(this.#fields.choose(byId("plotted"), "plotted", lengths)),
      sweep: this.#showSweep(outline),
    };
  }

  /** The button is there while the chosen macro has any setting, also one of a picture. */
  showReset(): void {
    this.#reset.hidden = !this.#fields.hasAny(callPrefix());
  }

  #showSweep(outline: MacroOutline): SweepRequest | undefined {
    const choices = numericParameters(outline);
    if (choices.length === 0) return undefined;
    const symbol = this.#fields.choose(byId("swept"), `${outline.name}.sweep`, choices, choices.at(-1)?.[0]);
    const position = Number(symbol.slice(1));
    const range = rangeAround(outline.parameters[position - 1]?.text ?? "");
    const part = (id: keyof typeof range): string =>
      this.#fields.bind(byId(id), `${outline.name}.${symbol}.${id}`, range[id]);
    return { position, from: part("from"), to: part("to"), points: part("points"), isInFull: false };
  }

  /** Fields are kept where they can be, since one of them may have the focus. */
  #argumentFields({ parameters }: MacroOutline): Field[] {
    const labels = this.#arguments.children;
    while (labels.length > parameters.length) this.#arguments.lastElementChild?.remove();
    while (labels.length < parameters.length) {
      const field = element("input", { autocomplete: "off", spellcheck: false });
      this.#arguments.append(element("label", {}, element("span"), field));
    }
    for (const [index, { name, isList }] of parameters.entries()) {
      labels[index]?.firstElementChild?.replaceChildren(isList ? `${name}[]` : name);
      labels[index]?.classList.toggle("list", isList);
    }
    return [...this.#arguments.querySelectorAll("input")];
  }
}

/** Settings know a parameter as `$n`, so they outlast a change of its name. */
export function numericParameters({ parameters }: MacroOutline): Choice[] {
  return parameters.flatMap(({ name, isList }, index): Choice[] => (isList ? [] : [[`$${index + 1}`, name]]));
}

function callPrefix(): string {
  return `${byId<Field>("macro").value}.`;
}

/** From 0 to an argument, or from -1 to 1 for a small one. Some macros take only integers, so the steps hit them. */
function rangeAround(argument: string): { from: string; to: string; points: string } {
  const size = Math.abs(Number(argument));
  if (size < 1) return { from: "-1", to: "1", points: String(sweepSteps + 1) };
  const hitsIntegers = Number.isInteger(size) && size <= longestIntegerSweep;
  const steps = hitsIntegers ? size * Math.ceil(sweepSteps / size) : sweepSteps;
  return { from: "0", to: argument, points: String(steps + 1) };
}
