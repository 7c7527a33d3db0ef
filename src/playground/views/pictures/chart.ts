// A canvas with two labelled axes and perhaps a colour bar, between its fields and a caption.

import type { Axis } from "../../../plot/charts/frame.js";
import { colourBar, type Key } from "../../../plot/colours.js";
import type { Tick } from "../../../plot/scale.js";
import type { Bitmap, Box, Point } from "../../../plot/scene.js";
import { element, markStale, prose } from "../../dom.js";
import { stoppedNote } from "../status.js";

interface Drawing {
  readonly x: Axis;
  readonly y: Axis;
  readonly colours?: Axis | undefined;
  /** For those who cannot see it. */
  readonly description: string;
  /** Clipped to `area`. `ink` is the colour for data, as `#rrggbb`. */
  paint(context: CanvasRenderingContext2D, area: Box, ink: string): void;
}

const characterWidth = 6.7;

export class Chart {
  readonly surface = element("div", { className: "picture-area", role: "img" });
  readonly #head = element("div", { className: "picture-head" });
  readonly #canvas = element("canvas");
  readonly #caption = element("p", { className: "picture-caption" });
  readonly #stopped = element("b", { className: "stopped" }, stoppedNote);
  #drawing: Drawing | undefined;
  #area: Box = { left: 0, top: 0, width: 1, height: 1 };
  #frame = 0;

  constructor(panel: HTMLElement, fields: readonly HTMLElement[], onResize: () => void) {
    this.#head.append(...fields);
    this.surface.append(this.#canvas);
    panel.append(this.#head, this.surface, this.#caption);
    new ResizeObserver(() => {
      this.#redraw();
      onResize();
    }).observe(this.surface);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#redraw());
  }

  get isVisible(): boolean {
    return this.surface.clientWidth > 0;
  }

  get isEmpty(): boolean {
    return this.#drawing === undefined;
  }

  showFields(areShown: boolean): void {
    this.#head.hidden = !areShown;
  }

  show(drawing: Drawing): void {
    this.#drawing = drawing;
    this.surface.ariaLabel = drawing.description;
    this.surface.dataset.message = "";
    this.#redraw();
  }

  /** Shows a message in place of the chart. */
  clear(message = ""): void {
    this.#drawing = undefined;
    this.surface.ariaLabel = message || "An empty plot";
    this.surface.dataset.message = message.replaceAll("`", "");
    this.markStale(false);
    this.markStopped(false);
    this.caption("");
    this.#redraw();
  }

  markStale(isStale: boolean): void {
    markStale(this.surface, isStale);
  }

  /** The mark stays through any change of the caption. */
  markStopped(isStopped: boolean): void {
    if (isStopped) this.#caption.prepend(this.#stopped);
    else this.#stopped.remove();
  }

  caption(text: string, keys: readonly Key[] = []): void {
    const swatches = keys.map(({ label, colour }) => {
      const key = element("span", { className: "key" }, `${label} `);
      key.style.setProperty("--swatch", colour);
      return key;
    });
    this.#caption.replaceChildren(...(this.#stopped.isConnected ? [this.#stopped] : []), ...swatches, ...prose(text));
  }

  /** From 0 to 1 between the ends of each axis. */
  placeOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.surface.getBoundingClientRect();
    const area = this.#area;
    return [(clientX - left - area.left) / area.width, 1 - (clientY - top - area.top) / area.height];
  }

  #redraw(): void {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#draw());
  }

  #draw(): void {
    const { clientWidth: width, clientHeight: height } = this.surface;
    Object.assign(this.#canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const context = this.#canvas.getContext("2d");
    if (!this.#drawing || !context || width === 0) return;
    const { x, y, colours, paint } = this.#drawing;
    const style = getComputedStyle(this.surface);
    context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(context, { font: `11px ${style.fontFamily}`, fillStyle: style.color, textBaseline: "middle" });

    const tall = Math.max(1, height - (x.label ? 48 : 30));
    const [yTicks, colourTicks] = [y.scale.ticks(tall / (y.label ? 40 : 30)), colours?.scale.ticks(tall / 40) ?? []];
    const left = Math.round((y.label ? 26 : 8) + labelsWidth(yTicks));
    const wide = Math.max(1, width - left - Math.round(colours ? 46 + labelsWidth(colourTicks) : 14));
    const area = { left, top: 8, width: wide, height: tall };
    this.#area = area;
    const [right, bottom] = [left + wide, area.top + tall];
    const up = (place: number): number => Math.round(bottom - place * tall);
    const xTicks = x.scale.ticks(wide / (labelsWidth(x.scale.ticks(wide / 60)) + (x.label ? 28 : 16)));

    context.save();
    context.fillStyle = style.borderColor;
    for (const { place } of xTicks) context.fillRect(Math.round(left + place * wide), area.top, 1, tall + 4);
    for (const { place } of yTicks) context.fillRect(left - 4, up(place), wide + 4, 1);
    context.rect(left, area.top, wide, tall);
    context.clip();
    paint(context, area, style.getPropertyValue("--accent").trim());
    context.restore();

    const write = (text: string, at: Point, textAlign: CanvasTextAlign, angle = 0): void => {
      context.save();
      context.translate(...at);
      context.rotate(angle);
      Object.assign(context, { textAlign }).fillText(text, 0, 0);
      context.restore();
    };
    for (const { place, label } of xTicks) {
      // The long label of a narrow range would run over the edge.
      const half = context.measureText(label).width / 2;
      write(label, [Math.max(half, Math.min(left + place * wide, width - half)), bottom + 13], "center");
    }
    for (const { place, label } of yTicks) write(label, [left - 7, up(place)], "right");
    write(x.label, [left + wide / 2, bottom + 31], "center");
    write(y.label, [7, up(0.5)], "center", -Math.PI / 2);
    if (!colours) return;
    context.drawImage(toCanvas(colourBar()), right + 10, area.top, 12, tall);
    for (const { place, label } of colourTicks) write(label, [right + 26, up(place)], "left");
    write(
      colours.label + (colours.scale.isLogarithmic ? ", log scale" : ""),
      [width - 8, up(0.5)],
      "center",
      -Math.PI / 2,
    );
  }
}

/** With room for a few more digits than there are, so that the area keeps still while it is dragged. */
function labelsWidth(ticks: readonly Tick[]): number {
  return characterWidth * Math.max(4, ...ticks.map(({ label }) => label.length));
}

export function toCanvas({ width, height, data }: Bitmap): HTMLCanvasElement {
  const canvas = element("canvas", { width, height });
  canvas.getContext("2d")?.putImageData(new ImageData(data, width, height), 0, 0);
  return canvas;
}
