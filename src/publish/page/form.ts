// The scenarios and the fields. They show the settings, and hold no state of their own.
import { element, setText } from "../../animation/player/dom.js";
import { type Scenario, spoken } from "../publication.js";
import type { Field, Settings } from "./settings.js";

interface Part {
  readonly element: HTMLElement;
  update(): void;
}

export class Form {
  readonly elements: readonly HTMLElement[];
  readonly #parts: readonly Part[];
  readonly #controls: readonly FieldControl[];

  constructor(settings: Settings, scenarios: readonly Scenario[], onChange: () => void) {
    const controlFor = (field: Field): FieldControl => new FieldControl(field, settings, onChange);
    const parameters = settings.parameterFields.map(controlFor);
    const study = settings.studyFields.map(controlFor);
    const choice = scenarios.length > 1 ? [scenarioChoice(settings, scenarios, onChange)] : [];
    const shown = [...choice, ...parameters, studyPart(settings, study)];
    this.elements = shown.map((part) => part.element);
    this.#controls = [...parameters, ...study];
    this.#parts = [...shown, ...study];
  }

  update(): void {
    for (const part of this.#parts) part.update();
  }

  focusFirstMistake(): void {
    const input = this.#controls.find(({ input }) => input.ariaInvalid === "true")?.input;
    input?.closest("details")?.setAttribute("open", "");
    input?.focus();
  }
}

function scenarioChoice(settings: Settings, scenarios: readonly Scenario[], onChange: () => void): Part {
  const option = (input: HTMLInputElement, label: string, remark = ""): HTMLElement =>
    element("label", { className: "option" }, input, element("span", {}, label, element("small", {}, remark)));
  const radios = scenarios.map((scenario) => {
    const onchange = (): void => {
      settings.choose(scenario);
      onChange();
    };
    return { scenario, input: element("input", { type: "radio", name: "scenario", onchange }) };
  });
  const all = element("input", { type: "checkbox" });
  all.onchange = () => {
    settings.comparesAll = all.checked;
    onChange();
  };
  const options = radios.map(({ scenario, input }) => option(input, spoken(scenario.name), scenario.remark));
  return {
    element: element(
      "fieldset",
      {},
      element("legend", {}, "Scenario"),
      ...options,
      option(all, "Compare all scenarios"),
    ),
    update() {
      for (const { scenario, input } of radios) input.checked = scenario === settings.scenario;
      all.checked = settings.comparesAll;
    },
  };
}

/** It is folded away, but opens for a field that a link has set. */
function studyPart(settings: Settings, controls: readonly FieldControl[]): Part {
  const summary = element("summary", {}, "Replications, seed and length");
  const details = element("details", {}, summary, ...controls.map((control) => control.element));
  let wasChanged = false;
  return {
    element: details,
    update() {
      const isChanged = settings.studyFields.some((it) => settings.textOf(it) !== it.defaultIn(settings.scenario));
      if (isChanged && !wasChanged) details.open = true;
      wasChanged = isChanged;
    },
  };
}

class FieldControl implements Part {
  readonly element: HTMLElement;
  readonly input: HTMLInputElement | HTMLSelectElement;
  readonly #field: Field;
  readonly #settings: Settings;
  readonly #slider: HTMLInputElement | undefined;
  readonly #state = element("small");

  constructor(field: Field, settings: Settings, onChange: () => void) {
    const { key: id, label, remark, takes } = field;
    this.#field = field;
    this.#settings = settings;
    this.input = takes.kind === "choice" ? element("select") : textInput(takes);
    if (takes.kind === "number" && takes.range && takes.step) {
      const [min, max, step] = [...takes.range, takes.step].map(String);
      this.#slider = element("input", { type: "range", min, max, step, ariaLabel: label });
    }
    const inputs = this.#slider ? [this.#slider, this.input] : [this.input];
    this.input.id = id;
    this.#state.id = `${id}:state`;
    for (const input of inputs) {
      input.setAttribute("aria-describedby", `${id}:remark ${this.#state.id}`);
      input.oninput = () => {
        settings.type(field, input.value);
        onChange();
      };
    }
    this.element = element(
      "div",
      { className: "control" },
      element("label", { htmlFor: id }, label),
      element("small", { id: `${id}:remark` }, remark),
      element("div", { className: "inputs" }, ...inputs),
      this.#state,
    );
  }

  update(): void {
    const [field, settings, input] = [this.#field, this.#settings, this.input];
    const [text, own, reading] = [settings.textOf(field), field.defaultIn(settings.scenario), settings.read(field)];
    if (field.takes.kind === "choice") offer(input as HTMLSelectElement, [...field.takes.texts, own, text]);
    if (input.value !== text) input.value = text;
    input.ariaInvalid = String(reading.mistake !== undefined);
    this.#state.className = reading.mistake === undefined ? "change" : "mistake";
    if (this.#slider && reading.text !== undefined) this.#slider.value = reading.text;
    setText(this.#state, reading.mistake ?? (reading.text === own || own === "" ? "" : `Changed from ${own}`));
  }
}

function textInput(takes: Field["takes"]): HTMLInputElement {
  // A field of the type "number" drops what it cannot read, so that 1,5 becomes 15. A keypad has no minus sign.
  const hasKeypad = takes.kind === "number" && takes.range !== undefined && takes.range[0] >= 0;
  const inputMode = hasKeypad ? (takes.isWhole ? "numeric" : "decimal") : "text";
  return element("input", { type: "text", inputMode, autocomplete: "off", autocapitalize: "off", spellcheck: false });
}

function offer(select: HTMLSelectElement, texts: readonly string[]): void {
  const wanted = [...new Set(texts)];
  if (String(wanted) === String(Array.from(select.options, ({ value }) => value))) return;
  select.replaceChildren(...wanted.map((text) => new Option(text, text)));
}
