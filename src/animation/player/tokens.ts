// What is drawn follows its spot a moment late, so that the eye can follow a move that takes the model no time.
import type { Point } from "../../model/drawing.js";
import type { EntityCue } from "../film.js";
import type { Scene } from "./scene.js";
import type { Placer, Spot } from "./spots.js";

export interface Token {
  x: number;
  y: number;
  radius: number;
  cue: EntityCue;
}

const lagMilliseconds = 60;
const nearEnough = 0.3;

export class Tokens {
  readonly byId = new Map<number, Token>();

  /** `elapsed` is in milliseconds; Infinity puts everything in its place at once. Returns whether any is on its way. */
  follow(scene: Scene, spots: ReadonlyMap<number, Spot>, placer: Placer, elapsed: number): boolean {
    const share = 1 - Math.exp(-elapsed / lagMilliseconds);
    let isMoving = false;
    for (const [id, spot] of spots) {
      const cue = scene.entities.get(id) as EntityCue;
      const token = this.byId.get(id) ?? this.#add(cue, placer.gateOf(cue.unit, "in") ?? [spot.x, spot.y]);
      // One that is under way keeps to its line, and to its vehicle.
      const isCarried =
        token.cue === cue && cue.doing === "move" && Math.abs(spot.x - token.x) + Math.abs(spot.y - token.y) < 16;
      token.cue = cue;
      token.radius = spot.radius;
      if (approach(token, spot.x, spot.y, isCarried ? 1 : share) > nearEnough) isMoving = true;
    }
    for (const [id, token] of this.byId) {
      if (spots.has(id)) continue;
      const gate = scene.entities.has(id) ? undefined : placer.gateOf(token.cue.unit, "out");
      if (gate && approach(token, ...gate, share) > 4) isMoving = true;
      else this.byId.delete(id);
    }
    return isMoving;
  }

  nearest([x, y]: Point, reach: number): number | undefined {
    let [found, least]: [number | undefined, number] = [undefined, reach];
    for (const [id, token] of this.byId) {
      const distance = Math.hypot(token.x - x, token.y - y) - token.radius;
      if (distance < least) [found, least] = [id, distance];
    }
    return found;
  }

  #add(cue: EntityCue, [x, y]: Point): Token {
    const token = { x, y, radius: 0, cue };
    this.byId.set(cue.id, token);
    return token;
  }
}

/** Returns how far there is still to go. */
function approach(token: Token, x: number, y: number, share: number): number {
  token.x += share * (x - token.x);
  token.y += share * (y - token.y);
  return Math.abs(x - token.x) + Math.abs(y - token.y);
}
