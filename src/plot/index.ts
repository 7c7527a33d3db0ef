// figure -> charts/ -> scene -+-> svg
//                             +-> raster -> png

import { drawHeatMap } from "./charts/heat-map.js";
import { drawCurve, drawDots } from "./charts/points.js";
import type { Figure, PlotFormat } from "./figure.js";
import { encodePng } from "./png.js";
import { rasterise } from "./raster.js";
import type { Scene } from "./scene.js";
import { toSvg } from "./svg.js";

export function renderPlot(figure: Figure, format: PlotFormat): string | Uint8Array {
  const scene = draw(figure);
  return format === "svg" ? toSvg(scene) : encodePng(rasterise(scene), scene.density);
}

function draw(figure: Figure): Scene {
  switch (figure.kind) {
    case "curve":
      return drawCurve(figure);
    case "dots":
      return drawDots(figure);
    case "heat":
      return drawHeatMap(figure);
  }
}
