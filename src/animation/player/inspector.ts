// The chosen entity: what it does now, its line of logic, and its history.
import type { Show } from "../film.js";
import { swatch } from "./board.js";
import { type Child, element } from "./dom.js";
import { type Episode, historyOf, whenText } from "./history.js";
import type { Scene } from "./scene.js";
import { clockText } from "./wording.js";

export interface InspectorEvents {
  onChoose(id: number | undefined): void;
  onSeek(time: number): void;
  /** Shows a line in an editor, if there is one. */
  readonly goToLine: ((line: number) => void) | undefined;
}

const maxEpisodesShown = 100;

export class Inspector {
  readonly part: HTMLElement;
  readonly #show: Show;
  readonly #events: InspectorEvents;
  readonly #field = element("input", { type: "number", min: "1", ariaLabel: "Number of the chosen entity" });
  readonly #now = element("div", { className: "now" });
  readonly #history = element("ol", { className: "history", ariaLabel: "History, latest first" });
  #id: number | undefined;
  #episodes: Episode[] = [];
  /** How many episodes are on show. */
  #past: number | undefined;

  constructor(show: Show, events: InspectorEvents) {
    this.#show = show;
    this.#events = events;
    this.#field.oninput = () => events.onChoose(this.#field.valueAsNumber || undefined);
    const heading = element("label", {}, "Entity #", this.#field);
    this.part = element("section", { className: "inspector" }, heading, this.#now, this.#history);
  }

  get chosen(): number | undefined {
    return this.#id;
  }

  choose(id: number | undefined): void {
    this.#id = id;
    this.#past = undefined;
    if (this.#field.valueAsNumber !== id && (id !== undefined || this.#field.valueAsNumber))
      this.#field.value = String(id ?? "");
    this.#episodes = id === undefined ? [] : historyOf(this.#show.film, id);
  }

  /** It is read out only while the film stands still. */
  update({ clock }: Scene, isPlaying: boolean): void {
    const past = this.#episodes.findLastIndex(({ time }) => time <= clock) + 1;
    if (past === this.#past) return;
    this.#past = past;
    const shown = this.#episodes.slice(Math.max(0, past - maxEpisodesShown), past).reverse();
    this.#now.ariaLive = isPlaying ? "off" : "polite";
    this.#now.replaceChildren(...this.#describe(shown[0]));
    const rows = shown.map((episode) => element("li", {}, element("time", {}, whenText(episode)), episode.text));
    this.#history.replaceChildren(...rows);
  }

  #describe(present: Episode | undefined): Child[] {
    const [first] = this.#episodes;
    if (this.#id === undefined) return [element("small", {}, "Click an entity, or press N, to follow it.")];
    if (!first) return ["No such entity is in this part of the run."];
    if (!present) {
      const time = link(clockText(first.time), () => this.#events.onSeek(first.time));
      return [first.isOlder ? "It has come by " : "It comes at ", time, "."];
    }
    const { type, text, line } = present;
    const name = element("b", {}, swatch(type, "dot"), `${this.#show.film.cast.types[type]} #${this.#id}`);
    if (line === undefined) return [name, ` ${text}.`];
    const { goToLine } = this.#events;
    const place = goToLine ? link(`Line ${line}`, () => goToLine(line)) : `Line ${line}`;
    return [name, ` ${text}.`, element("p", {}, place, " ", element("code", {}, this.#show.lines[line] ?? ""))];
  }
}

function link(text: string, onclick: () => void): HTMLElement {
  return element("button", { className: "link", onclick }, text);
}
