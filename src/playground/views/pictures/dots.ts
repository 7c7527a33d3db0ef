import { type Cloud, pointAt, scatter } from "../../../plot/scatter.js";
import type { Box } from "../../../plot/scene.js";
import { countOf } from "../../../source/wording.js";
import { toCanvas } from "./chart.js";

const mostDiscs = 2000;

export function paintDots(context: CanvasRenderingContext2D, area: Box, ink: string, cloud: Cloud): void {
  const { length } = cloud.x;
  if (length > mostDiscs) {
    const [width, height] = [Math.round(area.width * devicePixelRatio), Math.round(area.height * devicePixelRatio)];
    context.drawImage(toCanvas(scatter(cloud, width, height, ink)), area.left, area.top, area.width, area.height);
    return;
  }
  context.fillStyle = ink;
  for (let index = 0; index < length; index++) {
    context.beginPath();
    context.arc(...pointAt(cloud, index, area), length <= 100 ? 2.75 : 1.25, 0, 2 * Math.PI);
    context.fill();
  }
}

export function paintLine(context: CanvasRenderingContext2D, area: Box, ink: string, cloud: Cloud): void {
  Object.assign(context, { strokeStyle: ink, lineWidth: cloud.x.length > mostDiscs ? 0.6 : 1.5, lineJoin: "round" });
  context.beginPath();
  let isJoined = false;
  for (let index = 0; index < cloud.x.length; index++) {
    const [x, y] = pointAt(cloud, index, area);
    // A canvas passes over a point that is not finite.
    if (isJoined) context.lineTo(x, y);
    else context.moveTo(x, y);
    isJoined = Number.isFinite(x + y);
    // One long path that crosses itself is far slower to stroke than its pieces.
    if (index % 256 < 255) continue;
    context.stroke();
    context.beginPath();
    context.moveTo(x, y);
  }
  context.stroke();
}

export function describeUndrawn({ x, y }: Pick<Cloud, "x" | "y">): string {
  let count = 0;
  for (let index = 0; index < x.length; index++) if (!Number.isFinite(x[index]) || !Number.isFinite(y[index])) count++;
  return count > 0 ? `Not drawn: ${countOf(count, "point")} with NaN or an infinity. ` : "";
}
