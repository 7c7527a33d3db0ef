// The script of a page from `--animate`. The show is in the page, as JSON that is gzipped and then in base 64.
import type { Show } from "../film.js";
import { Player } from "./player.js";

async function readShow(): Promise<Show> {
  const packed = atob(document.getElementById("show")?.textContent ?? "");
  const bytes = new Uint8Array(packed.length).map((_, index) => packed.charCodeAt(index));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

readShow().then((show) => document.querySelector("main")?.replaceChildren(new Player(show).element));
