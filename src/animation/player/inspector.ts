// The chosen entity: what it does now, its line of logic, and its history.
import type { Show } from "../film.js";
import { swatch } from "./board.js";
import { type Child, element } from "./dom.js";
import type { Scene } from "./scene.js";
import { clockText, doingText } from "./wording.js";

export interface InspectorEvents {
  onChoose(id: number | undefined): void;
  onSeek(time: number): void;
  /** Shows a line in an editor, if there is one. */
  readonly goToLine: ((line: number) => void) | undefined;
}

interface Episode {
  readonly time: number;
  readonly text: string;
  readonly type: number;
  readonly line: number | undefined;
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
    const { film } = this.#show;
    this.#id = id;
    this.#past = undefined;
    if (this.#field.valueAsNumber !== id && (id !== undefined || this.#field.valueAsNumber))
      this.#field.value = String(id ?? "");
    this.#episodes = [];
    for (const cue of [film.cues, film.closing ?? []].flat()) {
      if (!("id" in cue) || cue.id !== id) continue;
      const last = this.#episodes.at(-1);
      const episode =
        cue.kind === "entity"
          ? { time: cue.time, text: doingText(film, cue), type: cue.type, line: cue.line }
          : { time: cue.time, text: "has left the model", type: last?.type ?? 0, line: undefined };
      const isNews = episode.text !== last?.text || episode.type !== last.type || episode.line !== last.line;
      if (isNews) this.#episodes.push(episode);
    }
  }

  /** It is read out only while the film stands still. */
  update({ clock }: Scene, isPlaying: boolean): void {
    const past = this.#episodes.findLastIndex(({ time }) => time <= clock) + 1;
    if (past === this.#past) return;
    this.#past = past;
    const shown = this.#episodes.slice(Math.max(0, past - maxEpisodesShown), past).reverse();
    this.#now.ariaLive = isPlaying ? "off" : "polite";
    this.#now.replaceChildren(...this.#describe(shown[0]));
    const rows = shown.map(({ time, text }) => element("li", {}, element("time", {}, clockText(time)), text));
    this.#history.replaceChildren(...rows);
  }

  #describe(present: Episode | undefined): Child[] {
    const [first] = this.#episodes;
    if (this.#id === undefined) return [element("small", {}, "Click an entity, or press N, to follow it.")];
    if (!first) return ["No such entity is in this part of the run."];
    if (!present) return ["It comes at ", link(clockText(first.time), () => this.#events.onSeek(first.time)), "."];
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
