// Paints one frame, in the coordinates of the diagram.
import {
  arrowHead,
  type Box,
  type Diagram,
  labelOf,
  oneWayMark,
  type Point,
  pathThrough,
} from "../../model/drawing.js";
import { type Colour, colourOfState, type paletteFor } from "./palette.js";
import type { Scene } from "./scene.js";
import type { Spot } from "./spots.js";
import type { Token } from "./tokens.js";

export interface Frame {
  readonly scene: Scene;
  readonly cells: readonly Box[];
  readonly tokens: ReadonlyMap<number, Token>;
  readonly vehicles: ReadonlyMap<number, Spot>;
  readonly chosen: number | undefined;
  /** Those in a deadlock or at fault, when that is on show. */
  readonly troubled: ReadonlySet<number>;
}

type Palette = ReturnType<typeof paletteFor>;

const family = "system-ui, sans-serif";
/** A smaller dot is painted as a square, which is quicker and looks the same. */
const leastRound = 2.5;

export class Painter {
  readonly #pen: CanvasRenderingContext2D;
  readonly #diagram: Diagram;
  readonly #palette: Palette;
  readonly #ways = new Path2D();
  readonly #heads = new Path2D();
  readonly #tracks = new Path2D();

  constructor(pen: CanvasRenderingContext2D, diagram: Diagram, palette: Palette) {
    this.#pen = pen;
    this.#diagram = diagram;
    this.#palette = palette;
    const add = (path: Path2D, points: readonly Point[]): void => path.addPath(new Path2D(pathThrough(points)));
    for (const { points } of diagram.arrows) {
      add(this.#ways, points);
      add(this.#heads, arrowHead(points, 8));
    }
    for (const { points, isOneWay } of diagram.networks.flatMap(({ segments }) => segments)) {
      add(this.#tracks, points);
      if (isOneWay) add(this.#heads, oneWayMark(points));
    }
  }

  paint(frame: Frame): void {
    const pen = this.#pen;
    pen.lineJoin = "round";
    pen.textBaseline = "middle";
    this.#stroke("track", 7, this.#tracks);
    this.#stroke("way", 1.5, this.#ways);
    this.#fill("way", this.#heads);
    this.#paintLocations(frame);
    this.#paintNodes();
    for (const [index, { x, y, radius }] of frame.vehicles) {
      const body = new Path2D();
      body.roundRect(x - radius - 2, y - radius, 2 * radius + 4, 2 * radius, 4);
      this.#fill(colourOfState(frame.scene.resources[index]?.state ?? "idle"), body);
      this.#stroke("ink", 1.2, body);
    }
    this.#paintEntities(frame);
  }

  #paintLocations({ scene, cells, troubled }: Frame): void {
    const { cast } = scene.film;
    const contents = cast.locations.map(() => 0);
    const troubledAt = new Set<number | undefined>();
    for (const { id, unit, seat } of scene.entities.values()) {
      const location = cast.units[unit]?.group;
      if (seat > 0) (contents[location as number] as number)++;
      if (troubled.has(id)) troubledAt.add(location);
    }
    for (const [index, { name, x, y, width, height }] of this.#diagram.locations.entries()) {
      const outline = new Path2D();
      outline.roundRect(x, y, width, height, 7);
      this.#fill("card", outline);
      this.#stroke(troubledAt.has(index) ? "trouble" : "way", troubledAt.has(index) ? 2.5 : 1, outline);
      this.#write(labelOf(name), [x + 7, y + 13], "ink", "left", "600 12px");
      const { capacity, peak = 0 } = cast.locations[index] ?? {};
      const count = `${contents[index]}${capacity && capacity < 1000 ? `/${capacity}` : ""}`;
      if (peak > 1) this.#write(count, [x + width - 7, y + 13], "muted", "right", "11px");
    }
    for (const [index, { x, y, width, height }] of cells.entries()) {
      const cell = new Path2D();
      cell.roundRect(x, y, width, height, Math.min(4, height / 3));
      this.#fill(colourOfState(scene.unitStates[index] ?? "idle"), cell);
      if (this.#diagram.locations[cast.units[index]?.group ?? 0]?.lane !== "conveyor") continue;
      const rollers = new Path2D();
      for (let along = 8; along < width - 4; along += 10) rollers.rect(x + along, y + 2, 1, height - 4);
      this.#fill("way", rollers);
    }
  }

  #paintNodes(): void {
    for (const { name, title, nodes } of this.#diagram.networks) {
      this.#write(labelOf(name), title, "ink", "left", "600 12px");
      for (const { name: node, at, note } of nodes) {
        const dot = new Path2D();
        dot.arc(...at, 5, 0, 2 * Math.PI);
        this.#fill("card", dot);
        this.#stroke("way", 1.5, dot);
        this.#write(labelOf(node), [at[0], at[1] - 17], "muted", "center", "11px");
        this.#write(note, [at[0], at[1] + 18], "ink", "center", "11px");
      }
    }
  }

  /** One that carries others is square. */
  #paintEntities({ scene, tokens, chosen, troubled }: Frame): void {
    const pen = this.#pen;
    const carriers = new Set<number | undefined>();
    for (const { inside } of scene.entities.values()) carriers.add(inside);
    let type = -1;
    for (const [id, { x, y, radius, cue }] of tokens) {
      if (cue.type !== type) pen.fillStyle = this.#palette.type(cue.type);
      type = cue.type;
      if (radius < leastRound || carriers.has(id)) {
        pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
      } else {
        pen.beginPath();
        pen.arc(x, y, radius, 0, 2 * Math.PI);
        pen.fill();
      }
    }
    const ring = (id: number | undefined, colour: Colour, gap: number): void => {
      const token = tokens.get(id ?? 0);
      if (!token || (colour === "trouble" && token.radius < leastRound)) return;
      const path = new Path2D();
      path.arc(token.x, token.y, token.radius + gap, 0, 2 * Math.PI);
      this.#stroke(colour, 2, path);
    };
    for (const id of troubled) ring(id, "trouble", 1);
    let outermost = scene.entities.get(chosen ?? 0);
    while (outermost?.inside !== undefined) outermost = scene.entities.get(outermost.inside);
    ring(outermost?.id, "ink", 4);
  }

  #fill(colour: Colour, path: Path2D): void {
    this.#pen.fillStyle = this.#palette.colour(colour);
    this.#pen.fill(path);
  }

  #stroke(colour: Colour, width: number, path: Path2D): void {
    this.#pen.strokeStyle = this.#palette.colour(colour);
    this.#pen.lineWidth = width;
    this.#pen.stroke(path);
  }

  #write(text: string, [x, y]: Point, colour: Colour, align: CanvasTextAlign, font: string): void {
    const pen = this.#pen;
    pen.font = `${font} ${family}`;
    pen.textAlign = align;
    pen.fillStyle = this.#palette.colour(colour);
    pen.fillText(text, x, y);
  }
}
