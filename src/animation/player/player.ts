// Plays a film: the controls, the keys and the loop of frames. It lives in a shadow tree, in any page.
import type { Show, Trouble } from "../film.js";
import { Board } from "./board.js";
import { element, setText } from "./dom.js";
import { Inspector, type InspectorEvents } from "./inspector.js";
import { Scene } from "./scene.js";
import { Stage } from "./stage.js";
import { playerStyles } from "./styles.js";
import { amountText, clockText, extentText, momentText } from "./wording.js";

const keysText =
  "Space plays and pauses. Left and Right step, Home and End jump, Up and Down set the speed. " +
  "N and P choose the next and the previous entity. Plus and minus zoom, and Shift with an arrow pans.";

/** At the first speed, about so many instants pass in a second, and a film lasts no less than this. */
const instantsPerSecond = 3;
const leastSeconds = 12;
const sliderSteps = 1000;
/** A page that was hidden does not catch up. */
const longestFrame = 100;
const zoomStep = 1.5;
const panStep = 80;
const nobody: ReadonlySet<number> = new Set();

export class Player {
  readonly element = element("div");
  readonly #scene: Scene;
  readonly #stage: Stage;
  readonly #board: Board;
  readonly #inspector: Inspector;
  readonly #causes: ReadonlySet<number>;
  readonly #stuck: ReadonlySet<number>;
  readonly #life = new AbortController();
  readonly #calm = matchMedia("(prefers-reduced-motion: reduce)");
  readonly #playButton = element("button", { className: "play", onclick: () => this.#setPlaying(!this.#isPlaying) });
  readonly #slider = element("input", { type: "range", max: String(sliderSteps), ariaLabel: "Time" });
  readonly #speed = element("select", { ariaLabel: "Speed" });
  readonly #clock = element("span", { className: "clock", role: "timer" });
  readonly #moment = element("span", { className: "moment" });
  #isPlaying = false;
  #isFrameDue = false;
  /** Undefined after a jump, when nothing should glide. */
  #lastFrame: number | undefined;

  constructor(show: Show, goToLine?: InspectorEvents["goToLine"]) {
    const { film } = show;
    const onChoose = (id: number | undefined): void => this.#choose(id);
    this.#scene = new Scene(film);
    this.#stage = new Stage(show, { onChoose, onChange: () => this.#redraw() }, this.#life.signal);
    this.#board = new Board(film.cast);
    this.#inspector = new Inspector(show, { onChoose, onSeek: (time) => this.#jump(time), goToLine });
    this.#causes = new Set(film.trouble?.causes);
    this.#stuck = new Set(film.trouble?.entities);
    this.#stage.canvas.ariaLabel = `The running model. ${keysText}`;
    this.#slider.oninput = () => this.#jump(this.#timeAt(this.#slider.valueAsNumber / sliderSteps));
    this.#moment.hidden = !show.keepsHours;
    this.#offerSpeeds();
    this.element.attachShadow({ mode: "open" }).append(element("style", {}, playerStyles), this.#build());
    if (film.trouble) this.#showTrouble();
    this.#setPlaying(!film.trouble && !this.#calm.matches);
  }

  dispose(): void {
    this.#life.abort();
    this.element.remove();
  }

  #build(): HTMLElement {
    const { film } = this.#scene;
    const button = (text: string, name: string, onclick: () => void): HTMLElement =>
      element("button", { title: name, ariaLabel: name, onclick }, text);
    const controls = [
      this.#playButton,
      button("‹", "Step back", () => this.#step(-1)),
      button("›", "Step forward", () => this.#step(1)),
      this.#slider,
      this.#moment,
      this.#clock,
      this.#speed,
    ];
    const zoom = [
      button("+", "Zoom in", () => this.#stage.zoomBy(zoomStep)),
      button("−", "Zoom out", () => this.#stage.zoomBy(1 / zoomStep)),
    ];
    const trouble = film.trouble && [
      element("pre", { tabIndex: 0 }, film.trouble.message),
      element("button", { onclick: () => this.#showTrouble() }, "Show"),
    ];
    const keys = element("details", {}, element("summary", {}, "Keys"), element("small", {}, keysText));
    return element(
      "div",
      { className: "player", onkeydown: (event) => this.#press(event) },
      element("div", { className: "controls" }, ...controls),
      trouble ? element("div", { className: "trouble" }, ...trouble) : "",
      this.#board.variables,
      element("div", { className: "stage" }, this.#stage.canvas, element("div", { className: "zoom" }, ...zoom)),
      element(
        "aside",
        { tabIndex: 0, ariaLabel: "State of the model" },
        this.#inspector.part,
        ...this.#board.parts,
        keys,
      ),
      element("p", { className: "extent" }, extentText(film)),
    );
  }

  /** Steps of 1, 2 and 5, on both sides of one that suits the film. */
  #offerSpeeds(): void {
    const { film, instants } = this.#scene;
    const suited = (film.end - film.start || 1) / Math.max(leastSeconds, instants.length / instantsPerSecond);
    const middle = Math.round(3 * Math.log10(suited));
    for (let rung = middle - 6; rung <= middle + 9; rung++) {
      const power = Math.floor(rung / 3);
      const value = `${[1, 2, 5][rung - 3 * power]}e${power}`;
      this.#speed.append(
        element("option", { value, selected: rung === middle }, `${amountText(Number(value))} ${film.timeUnit}/s`),
      );
    }
  }

  #press(event: KeyboardEvent): void {
    const { key, shiftKey, target } = event;
    const isOnStage = target === this.#stage.canvas;
    const isTyping = target === this.#speed || (target instanceof HTMLInputElement && target !== this.#slider);
    // Elsewhere, keys that are not letters have uses of their own.
    if (event.ctrlKey || event.metaKey || event.altKey || isTyping || !(isOnStage || /^[np+=-]$/i.test(key))) return;
    const pan = (across: number, down: number) => () => this.#stage.panBy(across * panStep, down * panStep);
    const actions: Readonly<Record<string, () => void>> = {
      " ": () => this.#setPlaying(!this.#isPlaying),
      arrowleft: shiftKey ? pan(-1, 0) : () => this.#step(-1),
      arrowright: shiftKey ? pan(1, 0) : () => this.#step(1),
      arrowup: shiftKey ? pan(0, -1) : () => this.#changeSpeed(1),
      arrowdown: shiftKey ? pan(0, 1) : () => this.#changeSpeed(-1),
      home: () => this.#jump(0),
      end: () => this.#jump(Infinity),
      n: () => this.#chooseNeighbour(1),
      p: () => this.#chooseNeighbour(-1),
      escape: () => this.#choose(undefined),
      "+": () => this.#stage.zoomBy(zoomStep),
      "=": () => this.#stage.zoomBy(zoomStep),
      "-": () => this.#stage.zoomBy(1 / zoomStep),
    };
    const action = actions[key.toLowerCase()];
    if (action) event.preventDefault();
    action?.();
  }

  #timeAt(share: number): number {
    const { start, end } = this.#scene.film;
    return share === 1 ? end : start + share * (end - start);
  }

  #setPlaying(isPlaying: boolean): void {
    if (isPlaying && this.#scene.isAtEnd) this.#jump(0);
    this.#isPlaying = isPlaying;
    setText(this.#playButton, isPlaying ? "Pause" : "Play");
    this.#redraw();
  }

  #jump(time: number): void {
    this.#scene.seek(time);
    this.#lastFrame = undefined;
    this.#redraw();
  }

  #step(direction: 1 | -1): void {
    this.#scene.step(direction);
    this.#lastFrame = performance.now();
    this.#setPlaying(false);
  }

  #changeSpeed(change: number): void {
    const speed = this.#speed;
    speed.selectedIndex = Math.min(Math.max(speed.selectedIndex + change, 0), speed.length - 1);
  }

  #choose(id: number | undefined): void {
    this.#inspector.choose(id);
    this.#redraw();
  }

  #chooseNeighbour(direction: 1 | -1): void {
    const ids = [...this.#scene.entities.keys()].sort((left, right) => direction * (left - right));
    const { chosen } = this.#inspector;
    this.#choose(ids.find((id) => chosen === undefined || direction * (id - chosen) > 0) ?? ids[0]);
  }

  #showTrouble(): void {
    const { time, causes, entities } = this.#scene.film.trouble as Trouble;
    this.#jump(time);
    this.#choose(causes[0] ?? entities[0]);
    this.#setPlaying(false);
  }

  /** The causes from the moment of the trouble, and at the end of the run all whom they hold up. */
  get #troubled(): ReadonlySet<number> {
    const { clock, film } = this.#scene;
    if (!film.trouble || clock < film.trouble.time) return nobody;
    return clock > film.trouble.time && clock >= film.length ? this.#stuck : this.#causes;
  }

  #redraw(): void {
    if (this.#isFrameDue) return;
    this.#isFrameDue = true;
    requestAnimationFrame((now) => {
      this.#isFrameDue = false;
      // A hidden stage asks for a frame again when it gets a size.
      if (!this.#life.signal.aborted && this.#stage.isVisible) this.#drawFrame(now);
    });
  }

  #drawFrame(now: number): void {
    const scene = this.#scene;
    const { start, end, timeUnit } = scene.film;
    const elapsed =
      this.#lastFrame === undefined ? Infinity : Math.min(Math.max(now - this.#lastFrame, 0), longestFrame);
    this.#lastFrame = now;
    if (this.#isPlaying && elapsed < Infinity) scene.seek(scene.time + (Number(this.#speed.value) * elapsed) / 1000);
    if (this.#isPlaying && scene.isAtEnd) this.#setPlaying(false);

    const marks = { chosen: this.#inspector.chosen, troubled: this.#troubled };
    const isMoving = this.#stage.draw(scene, marks, elapsed, !this.#calm.matches);
    const clock = `${clockText(scene.clock)} ${timeUnit}`;
    setText(this.#clock, clock);
    setText(this.#moment, momentText(scene.film, scene.clock));
    this.#slider.valueAsNumber = end > start ? (sliderSteps * (scene.time - start)) / (end - start) : 0;
    this.#slider.ariaValueText = clock;
    this.#board.update(scene);
    this.#inspector.update(scene, this.#isPlaying);
    if (isMoving || this.#isPlaying) this.#redraw();
  }
}
