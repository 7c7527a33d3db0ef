import { encodePng } from "./png.js";
import type { Box, Point, Scene, Shape } from "./scene.js";

export function toSvg({ title, width, height, shapes }: Scene): string {
  const namespaces = { xmlns: "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink" };
  const frame = { width, height, viewBox: `0 0 ${width} ${height}`, role: "img" };
  const content = [
    tag("title", {}, escaped(title)),
    tag("rect", { width, height, fill: "#ffffff" }),
    ...shapes.map(paint),
  ];
  const font = { "font-family": "Roboto, Helvetica, Arial, sans-serif" };
  return `${tag("svg", { ...namespaces, ...frame, ...font }, `\n${content.join("\n")}\n`)}\n`;
}

function paint(shape: Shape): string {
  switch (shape.kind) {
    case "text": {
      const [x, y] = shape.at;
      const place = shape.isTurned ? { transform: `translate(${pair(shape.at)}) rotate(-90)` } : { x, y };
      const style = { "font-size": shape.size, fill: shape.colour, "text-anchor": shape.anchor };
      return tag("text", { ...place, ...style }, escaped(shape.text));
    }
    case "lines": {
      const d = shape.lines.map((line) => `M${line.map(pair).join(" ")}${line.length === 1 ? "h0" : ""}`).join("");
      const pen = {
        stroke: shape.colour,
        "stroke-width": shape.width,
        "stroke-linecap": "round",
        "stroke-linejoin": "round",
      };
      return tag("path", { d, fill: "none", ...pen });
    }
    case "boxes":
      return tag("path", { d: shape.boxes.map(outline).join(""), fill: shape.colour });
    case "image": {
      const { left: x, top: y, width, height } = shape.box;
      const cells = shape.isSmooth ? {} : { "image-rendering": "optimizeSpeed", style: "image-rendering:pixelated" };
      const data = `data:image/png;base64,${encodePng(shape.bitmap).toString("base64")}`;
      return tag("image", { x, y, width, height, preserveAspectRatio: "none", ...cells, "xlink:href": data });
    }
  }
}

function outline({ left, top, width, height }: Box): string {
  return `M${pair([left, top])}h${short(width)}v${short(height)}h${short(-width)}z`;
}

function pair([x, y]: Point): string {
  return `${short(x)},${short(y)}`;
}

function short(length: number): number {
  return Math.round(100 * length) / 100;
}

/** The attributes are all our own. */
function tag(name: string, attributes: Readonly<Record<string, string | number | undefined>>, markup?: string): string {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? short(value) : value}"`,
  );
  return `<${name}${list.join("")}${markup === undefined ? "/>" : `>${markup}</${name}>`}`;
}

/** XML has no way to write most control characters. */
function escaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD").replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
