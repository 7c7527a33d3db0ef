// The fields that choose a call or a run. Each follows the file until the user types into it.
import type { Settings } from "../documents/sheet.js";
import { byId, element } from "../dom.js";
import {
  allScenarios,
  type CallRequest,
  type MacroOutline,
  type StudyRequest,
  type SweepRequest,
} from "../protocol.js";

type Field = HTMLInputElement | HTMLSelectElement;

const sweepSteps = 400;
const longestIntegerSweep = 5000;

export class Controls {
  readonly #onChange: (settings: Settings) => void;
  readonly #arguments = byId("arguments");
  readonly #reset = byId("reset");
  #settings: Settings = {};

  constructor(onChange: (settings: Settings) => void) {
    this.#onChange = onChange;
    this.#reset.onclick = () => {
      byId("macro").focus();
      this.#change(Object.fromEntries(Object.entries(this.#settings).filter(([key]) => !this.#belongsToCall(key))));
    };
  }

  /** The keys of settings are in links, so they must keep their meaning. */
  load(settings: Settings): void {
    this.#settings = settings;
  }

  /** Fills in the fields for the chosen macro, and returns what they say. */
  showCall(macros: readonly MacroOutline[]): Omit<CallRequest, "tracePage"> | undefined {
    const name = this.#choose(
      "macro",
      "macro",
      macros.map((macro) => [macro.name, macro.name]),
    );
    const outline = macros.find((macro) => macro.name === name);
    if (!outline) return undefined;
    this.#reset.hidden = !Object.keys(this.#settings).some((key) => this.#belongsToCall(key));

    const fields = this.#argumentFields(outline.args.length);
    const args = fields.map((field, index) => this.#bind(field, `${name}.$${index + 1}`, outline.args[index] ?? ""));
    const lengths = [200, 2000, 20_000].map((length) => [String(length), length.toLocaleString("en-US")] as const);
    return {
      macro: name,
      stop: this.#bind(byId("stop-field"), `${name}.stop`, outline.stop),
      args,
      plottedIterations: Number(this.#choose("plotted", "plotted", lengths)),
      sweep: args.length > 0 ? this.#showSweep(outline) : undefined,
    };
  }

  showStudy(scenarios: readonly string[]): StudyRequest {
    byId("scenario-field").hidden = scenarios.length === 0;
    const choices = [["", "none"] as const, ...scenarios.map((name) => [name, name] as const)];
    if (scenarios.length > 0) choices.push([allScenarios, "compare all"]);
    return {
      seed: this.#bind(byId("seed"), "seed", "1"),
      replications: this.#bind(byId("replications"), "replications", "1"),
      runLength: this.#bind(byId("run-length"), "run", ""),
      scenario: this.#choose("scenario", "scenario", choices),
    };
  }

  #showSweep({ name, args }: MacroOutline): SweepRequest {
    const symbols = args.map((_, index) => `$${index + 1}`);
    const symbol = this.#choose(
      "swept",
      `${name}.sweep`,
      symbols.map((each) => [each, each]),
      symbols.at(-1),
    );
    const position = symbols.indexOf(symbol) + 1;
    const range = rangeAround(args[position - 1] ?? "");
    const part = (id: keyof typeof range): string => this.#bind(byId(id), `${name}.${symbol}.${id}`, range[id]);
    return { position, from: part("from"), to: part("to"), points: part("points") };
  }

  #belongsToCall(key: string): boolean {
    return key.startsWith(`${byId<Field>("macro").value}.`);
  }

  /** Fields are kept where they can be, since one of them may have the focus. */
  #argumentFields(count: number): Field[] {
    const labels = this.#arguments.children;
    while (labels.length > count) this.#arguments.lastElementChild?.remove();
    while (labels.length < count) {
      const field = element("input", { autocomplete: "off", spellcheck: false });
      this.#arguments.append(element("label", {}, element("span", {}, `$${labels.length + 1}`), field));
    }
    return [...this.#arguments.querySelectorAll("input")];
  }

  #choose(
    id: string,
    key: string,
    choices: readonly (readonly [value: string, label: string])[],
    fallback = choices[0]?.[0] ?? "",
  ): string {
    const select = byId<HTMLSelectElement>(id);
    const values = choices.map(([value]) => value);
    if (String(values) !== String([...select.options].map(({ value }) => value))) {
      select.replaceChildren();
      for (const [value, label] of choices) select.add(new Option(label, value));
    }
    if (!values.includes(this.#bind(select, key, fallback))) select.value = fallback;
    return select.value;
  }

  #bind(field: Field, key: string, fallback: string): string {
    const value = this.#settings[key] ?? fallback;
    if (field.value !== value) field.value = value;
    field.oninput = () => this.#change({ ...this.#settings, [key]: field.value });
    return value;
  }

  #change(settings: Settings): void {
    this.#settings = settings;
    this.#onChange(settings);
  }
}

/** From 0 to an argument, or from -1 to 1 for a small one. Some macros take only integers, so the steps hit them. */
function rangeAround(argument: string): { from: string; to: string; points: string } {
  const size = Math.abs(Number(argument));
  if (size < 1) return { from: "-1", to: "1", points: String(sweepSteps + 1) };
  const hitsIntegers = Number.isInteger(size) && size <= longestIntegerSweep;
  const steps = hitsIntegers ? size * Math.ceil(sweepSteps / size) : sweepSteps;
  return { from: "0", to: argument, points: String(steps + 1) };
}
