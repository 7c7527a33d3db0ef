// What the reader has typed: how it is kept in the address, and what it asks for.
import { numeralValue, readTime } from "../../model/runtime/study/option-values.js";
import { meaningOfCommas } from "../../source/characters.js";
import type { Alternative, Request } from "../protocol.js";
import { type Domain, limits, type Numbers, type Publication, type Scenario, spoken } from "../publication.js";

const ownLabel = "Your settings";

/** A field's text as the model takes it, or what is wrong with it. */
export type Reading =
  { readonly text: string; readonly mistake?: never } | { readonly text?: never; readonly mistake: string };

export interface Field {
  /** Its name in the address. Those must keep their meaning, since readers keep links. */
  readonly key: string;
  readonly label: string;
  readonly remark: string;
  readonly takes: Domain | { readonly kind: "time" };
  defaultIn(scenario: Scenario): string;
}

export class Settings {
  readonly parameterFields: readonly Field[];
  readonly studyFields: readonly [replications: Field, seed: Field, run: Field];
  scenario: Scenario;
  comparesAll = false;
  readonly #publication: Publication;
  /** Only where they differ from the scenario's. */
  readonly #typed = new Map<Field, string>();

  constructor(publication: Publication) {
    const { controls, scenarios, study, timeUnit } = publication;
    this.#publication = publication;
    this.scenario = scenarios[0] as Scenario;
    this.parameterFields = controls.map(({ name, remark, takes }, index) => ({
      ...{ key: `set.${name}`, label: spoken(name), remark, takes },
      defaultIn: ({ texts }) => texts[index] as string,
    }));
    const whole = (low: number, high: number): Numbers => ({ kind: "number", isWhole: true, range: [low, high] });
    const field = (key: keyof typeof study, label: string, remark: string, takes: Field["takes"]): Field => ({
      ...{ key, label, remark, takes },
      defaultIn: () => study[key],
    });
    this.studyFields = [
      field(
        "replications",
        "Replications",
        "How often the model is run, each time with other chance events. More give narrower intervals.",
        whole(1, limits.replications),
      ),
      field("seed", "Seed", "Another number gives other chance events.", whole(0, Number.MAX_SAFE_INTEGER)),
      field("run", "Run length", `Such as “8 hr”. A number alone is in ${timeUnit}. Empty for the usual length.`, {
        kind: "time",
      }),
    ];
  }

  get fields(): Field[] {
    return [...this.parameterFields, ...this.studyFields];
  }

  textOf(field: Field): string {
    return this.#typed.get(field) ?? field.defaultIn(this.scenario);
  }

  type(field: Field, text: string): void {
    if (text === field.defaultIn(this.scenario)) this.#typed.delete(field);
    else this.#typed.set(field, text);
  }

  /** The parameters take the scenario's values. */
  choose(scenario: Scenario): void {
    this.scenario = scenario;
    for (const field of this.parameterFields) this.#typed.delete(field);
  }

  /** What a scenario itself gives is never a mistake, though it may lie outside what the reader may choose. */
  read(field: Field): Reading {
    const [text, own] = [this.textOf(field).trim(), field.defaultIn(this.scenario)];
    if (text === own || (numeralValue(text) ?? Number.NaN) === numeralValue(own)) return { text: own };
    const { takes } = field;
    switch (takes.kind) {
      case "number":
        return readNumber(text, takes);
      case "choice":
        return takes.texts.includes(text) ? { text } : { mistake: `Choose one of ${takes.texts.join(", ")}.` };
      case "text":
        return text === "" ? { mistake: `Enter a value, such as ${own}.` } : { text };
      case "time":
        // To the command 8:00 is eight minutes, which no reader would mean.
        return text === "" || (!text.includes(":") && (readTime(text, this.#publication.timeUnit) ?? 0) > 0)
          ? { text }
          : { mistake: "Enter a time such as 480 or “8 hr”. The units are sec, min, hr, day and wk." };
    }
  }

  /** Undefined while a field has a mistake. */
  get request(): Request | undefined {
    const texts = new Map<Field, string>();
    for (const field of this.fields) {
      const reading = this.read(field);
      if (reading.mistake !== undefined) return undefined;
      texts.set(field, reading.text);
    }
    const { controls, scenarios } = this.#publication;
    const changes = this.parameterFields.flatMap((field, index) => {
      const text = texts.get(field) as string;
      return text === field.defaultIn(this.scenario) ? [] : [[controls[index]?.name as string, text] as const];
    });
    const alternatives: Alternative[] = scenarios
      .filter((scenario, index) => index === 0 || this.comparesAll || (scenario === this.scenario && !changes[0]))
      .map(({ name }) => ({ label: spoken(name), scenario: name, changes: [] }));
    if (changes[0]) alternatives.push({ label: ownLabel, scenario: this.scenario.name, changes });
    const [replications, seed, run] = this.studyFields.map((field) => texts.get(field));
    return { alternatives, replications: Number(replications), seed: Number(seed), runLength: run || undefined };
  }

  /** What follows the `#` of the address. It holds only what the reader has changed. */
  get fragment(): string {
    const entries = new URLSearchParams();
    if (this.scenario !== this.#publication.scenarios[0]) entries.set("scenario", this.scenario.name);
    if (this.comparesAll) entries.set("compare", "all");
    for (const field of this.fields) if (this.#typed.has(field)) entries.set(field.key, this.textOf(field));
    return String(entries);
  }

  /** Returns the entries that mean nothing here, as in a link to an earlier edition of the page. */
  load(fragment: string): string[] {
    const entries = new Map(new URLSearchParams(fragment));
    const { scenarios } = this.#publication;
    const named = scenarios.find(({ name }) => name === entries.get("scenario"));
    this.scenario = named ?? (scenarios[0] as Scenario);
    if (named) entries.delete("scenario");
    this.comparesAll = entries.get("compare") === "all" && entries.delete("compare");
    for (const field of this.fields) {
      // A field would hide a line break, and with it a part of what is run.
      this.type(field, entries.get(field.key)?.replace(/\s/g, " ") ?? field.defaultIn(this.scenario));
      entries.delete(field.key);
    }
    return Array.from(entries, ([key, text]) => `${key.replace(/^set\./, "")} = ${text}`);
  }
}

function readNumber(typed: string, { isWhole, range }: Numbers): Reading {
  const [, sign = "", digits = ""] = /^([-+\u2212]?)(.*)$/s.exec(typed) ?? [];
  const commas = meaningOfCommas(digits);
  if (commas && commas !== "decimal") {
    return { mistake: "Leave out the thousands separators, and write a fraction with a point." };
  }
  // The keypad of a phone may have no other decimal mark than the comma.
  const value = numeralValue((/[-\u2212]/.test(sign) ? "-" : "") + digits.replace(",", "."));
  const [low, high] = range ?? [-Infinity, Infinity];
  if (value !== undefined && value >= low && value <= high && (!isWhole || Number.isInteger(value))) {
    return { text: String(value) };
  }
  const bounds = high === Number.MAX_SAFE_INTEGER ? ` from ${low} up` : ` from ${low} to ${high}`;
  return { mistake: `Enter a ${isWhole ? "whole " : ""}number${range ? bounds : ""}.` };
}
