// The numbers beside the stage: entities by type, resources, variables and, in words, the locations.
import type { Cast, UnitRole } from "../film.js";
import { type Child, element, setText } from "./dom.js";
import { type Colour, colourOfState, cssColour, legend, stateText } from "./palette.js";
import type { Scene } from "./scene.js";
import { amountText } from "./wording.js";

const maxRows = 200;
const maxChips = 24;

export class Board {
  readonly parts: readonly Child[];
  /** A strip of their own, so that they stay in view. */
  readonly variables: Child;
  readonly #updates: ((scene: Scene) => void)[] = [];
  #byType: number[] = [];

  constructor(cast: Cast) {
    const key = legend.map(([colour, text]) => element("li", {}, swatch(colour), text));
    const values = cast.variables.slice(0, maxRows).map((name, index) => {
      const value = this.#live(({ variables }) => amountText(variables[index] ?? 0));
      return element("li", {}, `${name} `, element("b", {}, value));
    });
    const strip = { className: "variables", tabIndex: 0, ariaLabel: "Variables" };
    this.variables = values.length > 0 ? element("ul", strip, ...values, restOf(cast.variables)) : "";
    this.parts = [
      this.#table("Entities", cast.types, (index) => [
        swatch(index, "dot"),
        this.#live(() => amountText(this.#byType[index] ?? 0)),
      ]),
      this.#table("Resources", cast.resources, (index) => ["", this.#chips(cast.resourceUnits, index)]),
      element(
        "details",
        { open: true },
        element("summary", {}, "States"),
        element("ul", { className: "legend" }, ...key),
      ),
      this.#locations(cast),
    ];
  }

  update(scene: Scene): void {
    this.#byType = [];
    for (const { type } of scene.entities.values()) this.#byType[type] = (this.#byType[type] ?? 0) + 1;
    for (const update of this.#updates) update(scene);
  }

  #locations({ locations, units }: Cast): Child {
    const names = locations.map(({ name }) => name);
    const table = this.#table("Locations", names, (index) => {
      const own = unitsOf(units, index);
      return ["", this.#live(({ unitStates }) => tally(own.map((unit) => unitStates[unit] ?? "idle")))];
    });
    return typeof table === "string" ? table : Object.assign(table, { open: false });
  }

  #table(title: string, names: readonly string[], cellsOf: (index: number) => [mark: Child, value: Child]): Child {
    if (names.length === 0) return "";
    const rows = names.slice(0, maxRows).flatMap((name, index) => {
      const [mark, value] = cellsOf(index);
      return [element("dt", { title: name }, mark, name), element("dd", {}, value)];
    });
    return element("details", { open: true }, element("summary", {}, title), element("dl", {}, ...rows), restOf(names));
  }

  #live(textOf: (scene: Scene) => string): Child {
    const node = document.createTextNode("");
    this.#updates.push((scene) => setText(node, textOf(scene)));
    return node;
  }

  #chips(roles: readonly UnitRole[], resource: number): Child {
    const own = unitsOf(roles, resource);
    const stateOf = ({ resources }: Scene, unit: number): string => resources[unit]?.state ?? "idle";
    const chips = own.length > maxChips ? [] : own.map(() => swatch("idle"));
    this.#updates.push((scene) => {
      for (const [index, chip] of chips.entries()) {
        const unit = own[index] as number;
        const state = stateOf(scene, unit);
        const title = `${roles[unit]?.name}: ${stateText(state)}`;
        if (chip.title === title) continue;
        chip.title = title;
        chip.style.background = cssColour(colourOfState(state));
      }
    });
    const summary = this.#live((scene) => tally(own.map((unit) => stateOf(scene, unit))));
    return element("span", {}, element("small", {}, summary), ...chips);
  }
}

function restOf({ length }: readonly string[]): string {
  return length > maxRows ? `and ${amountText(length - maxRows)} more` : "";
}

function unitsOf(roles: readonly UnitRole[], group: number): number[] {
  return roles.flatMap((role, index) => (role.group === group ? index : []));
}

/** Such as "2 working, 1 idle". */
function tally(states: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const state of states.toSorted().reverse()) counts.set(state, (counts.get(state) ?? 0) + 1);
  return [...counts].map(([state, count]) => `${states.length > 1 ? `${count} ` : ""}${stateText(state)}`).join(", ");
}

export function swatch(colour: Colour | number, className = ""): HTMLElement {
  const mark = element("i", { className });
  mark.style.background = cssColour(colour);
  return mark;
}
