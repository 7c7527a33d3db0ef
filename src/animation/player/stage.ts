// The canvas: which diagram it shows, how much of it, and what the pointer does there.
import type { Diagram, Point } from "../../model/drawing.js";
import type { Show } from "../film.js";
import { element } from "./dom.js";
import { type Frame, Painter } from "./paint.js";
import { paletteFor } from "./palette.js";
import type { Scene } from "./scene.js";
import { Placer } from "./spots.js";
import { Tokens } from "./tokens.js";

interface StageEvents {
  onChoose(id: number | undefined): void;
  /** It needs to be drawn again. */
  onChange(): void;
}

const greatestFit = 1.7;
/** The diagram that runs down is shown only if it would be so much larger. */
const preferenceForAcross = 1.3;
const greatestScale = 8;
const reachInPixels = 12;
const darkScheme = "(prefers-color-scheme: dark)";

export class Stage {
  readonly canvas = element("canvas", { tabIndex: 0, role: "application" });
  readonly #show: Show;
  readonly #events: StageEvents;
  readonly #tokens = new Tokens();
  #view: { diagram: Diagram; placer: Placer; painter: Painter; isDark: boolean } | undefined;
  #zoom = 1;
  /** From the middle of the diagram to the middle of the canvas, in the diagram's pixels. */
  #pan: Point = [0, 0];

  constructor(show: Show, events: StageEvents, signal: AbortSignal) {
    this.#show = show;
    this.#events = events;
    const observer = new ResizeObserver(() => events.onChange());
    observer.observe(this.canvas);
    signal.addEventListener("abort", () => observer.disconnect());
    matchMedia(darkScheme).addEventListener("change", () => events.onChange(), { signal });
    this.canvas.onpointerdown = (event) => this.#press(event);
    this.canvas.onwheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY / 300));
    };
  }

  get isVisible(): boolean {
    return this.canvas.clientWidth > 0;
  }

  zoomBy(factor: number): void {
    if (!this.#view) return;
    this.#zoom = Math.min(Math.max(this.#zoom * factor, 1), greatestScale / this.#fitOf(this.#view.diagram));
    this.canvas.classList.toggle("zoomed", this.#zoom > 1);
    this.panBy(0, 0);
  }

  /** In pixels of the screen. */
  panBy(across: number, down: number): void {
    if (!this.#view) return;
    const { width, height } = this.#view.diagram;
    const scale = this.#scale;
    const within = (offset: number, size: number, room: number): number => {
      const most = Math.max(0, (size - room / scale) / 2);
      return Math.min(Math.max(offset, -most), most);
    };
    this.#pan = [
      within(this.#pan[0] + across / scale, width, this.canvas.clientWidth),
      within(this.#pan[1] + down / scale, height, this.canvas.clientHeight),
    ];
    this.#events.onChange();
  }

  /** `elapsed` is as for `Tokens.follow`. Returns whether another frame is needed. */
  draw(scene: Scene, marks: Pick<Frame, "chosen" | "troubled">, elapsed: number, glides: boolean): boolean {
    const { canvas } = this;
    const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
      Math.round(size * devicePixelRatio),
    ) as [number, number];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const diagram = this.#show.diagrams.reduce((best, other) =>
      this.#fitOf(other) > preferenceForAcross * this.#fitOf(best) ? other : best,
    );
    // A place in the diagram that runs across means nothing in the one that runs down.
    if (diagram !== this.#view?.diagram) this.#zoomOut();
    const isDark = matchMedia(darkScheme).matches;
    const isNew = diagram !== this.#view?.diagram || isDark !== this.#view.isDark;
    if (isNew || !this.#view) {
      const painter = new Painter(pen, diagram, paletteFor(isDark));
      this.#view = { diagram, isDark, painter, placer: new Placer(this.#show, diagram) };
    }
    const { placer, painter } = this.#view;
    const { entities, vehicles } = placer.spotsIn(scene, glides);
    const isMoving = this.#tokens.follow(scene, entities, placer, isNew || !glides ? Infinity : elapsed);

    pen.resetTransform();
    pen.clearRect(0, 0, width, height);
    const scale = this.#scale * devicePixelRatio;
    const [left, top] = this.#toDiagram(0, 0);
    pen.setTransform(scale, 0, 0, scale, -left * scale, -top * scale);
    painter.paint({ scene, cells: placer.cells, tokens: this.#tokens.byId, vehicles, ...marks });
    return isMoving;
  }

  #zoomOut(): void {
    this.#zoom = 1;
    this.#pan = [0, 0];
    this.canvas.classList.remove("zoomed");
  }

  get #scale(): number {
    return this.#view ? this.#zoom * this.#fitOf(this.#view.diagram) : 1;
  }

  #fitOf({ width, height }: Diagram): number {
    return Math.min(this.canvas.clientWidth / width, this.canvas.clientHeight / height, greatestFit);
  }

  #toDiagram(x: number, y: number): Point {
    const { width = 0, height = 0 } = this.#view?.diagram ?? {};
    return [
      width / 2 + this.#pan[0] + (x - this.canvas.clientWidth / 2) / this.#scale,
      height / 2 + this.#pan[1] + (y - this.canvas.clientHeight / 2) / this.#scale,
    ];
  }

  /** What is under the pointer is found at once, since it may have moved on by the end of the click. */
  #press({ offsetX, offsetY, pointerId }: PointerEvent): void {
    const { canvas } = this;
    const pressed = this.#tokens.nearest(this.#toDiagram(offsetX, offsetY), reachInPixels / this.#scale);
    let [x, y, dragged] = [offsetX, offsetY, 0];
    canvas.setPointerCapture(pointerId);
    canvas.onpointermove = (event) => {
      dragged += Math.hypot(event.offsetX - x, event.offsetY - y);
      this.panBy(x - event.offsetX, y - event.offsetY);
      [x, y] = [event.offsetX, event.offsetY];
    };
    canvas.onpointerup = () => {
      if (dragged < 6) this.#events.onChoose(pressed);
    };
    canvas.onlostpointercapture = () => {
      canvas.onpointermove = null;
      canvas.onpointerup = null;
    };
  }
}
