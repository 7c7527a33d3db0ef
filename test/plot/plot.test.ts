import { crc32, inflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { drawHeatMap } from "../../src/plot/charts/heat-map.js";
import { drawCurve, drawDots } from "../../src/plot/charts/points.js";
import { colourScale } from "../../src/plot/colours.js";
import { plotFormat } from "../../src/plot/figure.js";
import { renderPlot } from "../../src/plot/index.js";
import { rasterise } from "../../src/plot/raster.js";
import { extentOf, linearScale, logScale } from "../../src/plot/scale.js";
import { browserTest } from "../support/browser.js";

const labels = (scale, count) => scale.ticks(count).map(({ label }) => label.replaceAll("\u2212", "-"));
const textsOf = ({ shapes }) => shapes.filter(({ kind }) => kind === "text").map(({ text }) => text);
const colourAt = ({ data, width }, x, y) =>
  `#${Buffer.from(data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)).toString("hex")}`;

const curve = (y, x = y.map((_, index) => index + 1)) => ({
  kind: "curve",
  title: "Title",
  xLabel: "iteration",
  yLabel: "state",
  x: Float64Array.from(x),
  series: [{ label: "state", y: Float64Array.from(y) }],
});

const heat = {
  kind: "heat",
  title: "Heat",
  x: { label: "a", from: 0, to: 2, count: 3 },
  y: { label: "b", from: 10, to: 20, count: 2 },
  valueLabel: "result",
  values: Float64Array.of(0, 1, NaN, Infinity, -Infinity, 0.5),
};

// The ends and the middle of viridis, as published.
const [lowest, middle, highest] = ["#440154", "#21918c", "#fde725"];
const [nan, plus, minus] = ["#c4c4c4", "#d7263d", "#f5a3d7"];

describe("scales", () => {
  test.each([
    [[0, 1], 5, ["0.0", "0.2", "0.4", "0.6", "0.8", "1.0"]],
    [[-2.1, 1], 4, ["-2", "-1", "0", "1"]],
    [[0, 3e20], 3, ["0", "1e20", "2e20", "3e20"]],
    [[1, 1.000000000021], 3, ["1.00000000000", "1.00000000001", "1.00000000002"]],
    [[-1.7e308, 1.7e308], 4, ["-1e308", "0", "1e308"]],
  ])("ticks over %j", (extent, count, expected) => {
    expect(labels(linearScale(extent), count)).toEqual(expected);
  });

  test("whole and logarithmic ticks", () => {
    expect(labels(linearScale([1, 3], { isWhole: true }), 10)).toEqual(["1", "2", "3"]);
    expect(labels(logScale([2, 100]), 10)).toEqual(["2", "5", "10", "20", "50", "100"]);
  });

  test("any two doubles have a place, and ticks that differ", () => {
    const double = fc.double({ noNaN: true, noDefaultInfinity: true });
    const property = fc.property(double, double, fc.integer({ min: 0, max: 40 }), (a, b, steps) => {
      for (const ends of [
        [a, b],
        [a, a * (1 - steps * 2 ** -52)],
      ]) {
        const scale = linearScale(extentOf(ends), { margin: 0.04 });
        for (const end of ends) expect(Math.abs(scale.place(end) - 0.5)).toBeLessThanOrEqual(0.5);
        const found = labels(scale, 10);
        expect(new Set(found).size).toBe(found.length);
        expect(found.length).toBeGreaterThan(0);
        expect(found.length).toBeLessThan(13);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("colours are logarithmic only for positive values that crowd at the low end", () => {
    const isLogarithmic = (...values) => colourScale(Float64Array.from(values)).isLogarithmic;
    expect([isLogarithmic(1, 2, 3, 500), isLogarithmic(0, 2, 3, 500), isLogarithmic(1, 200, 300, 500)]).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe("charts", () => {
  test.each([
    [
      heat,
      [
        [highest, plus, middle],
        [lowest, nan, minus],
      ],
    ],
    [
      { ...heat, x: { ...heat.x, from: 2, to: 0 }, y: { ...heat.y, from: 20, to: 10 } },
      [
        [minus, nan, lowest],
        [middle, plus, highest],
      ],
    ],
  ])("a heat map rises to the right and upwards", (figure, rows) => {
    const scene = drawHeatMap(figure);
    const { box } = scene.shapes.find(({ kind }) => kind === "image");
    const picture = rasterise(scene);
    const cell = (column, row) =>
      colourAt(
        picture,
        Math.round(2 * (box.left + (box.width * (column + 0.5)) / 3)),
        Math.round(2 * (box.top + (box.height * (row + 0.5)) / 2)),
      );
    expect([0, 1].map((row) => [0, 1, 2].map((column) => cell(column, row)))).toEqual(rows);
    expect(textsOf(scene)).toEqual(
      expect.arrayContaining(["Heat", "a", "b", "result", "NaN (1)", "+Infinity (1)", "\u2212Infinity (1)"]),
    );
  });

  test("a curve breaks at what is not finite, and marks it", () => {
    const { shapes } = drawCurve(curve([1, 2, NaN, 3, Infinity, 4, 5]));
    expect(shapes.find(({ kind }) => kind === "lines").lines.map(({ length }) => length)).toEqual([2, 1, 2]);
    expect(shapes.filter(({ colour }) => colour === nan || colour === plus)).toHaveLength(4);
  });

  test("a long curve is thinned, and keeps a spike of one point", () => {
    const figure = curve(Array.from({ length: 100_000 }, (_, index) => (index === 54_321 ? 1 : 0)));
    const [line] = drawCurve(figure).shapes.find(({ kind }) => kind === "lines").lines;
    expect(line.length).toBeLessThan(3000);
    expect(line.filter(([, y]) => y !== line[0][1])).toHaveLength(1);
  });

  test("points out of order are not joined", () => {
    const { lines } = drawCurve(curve([1, 2, 3], [1, 3, 2])).shapes.find(({ kind }) => kind === "lines");
    expect(lines.map(({ length }) => length)).toEqual([1, 1, 1]);
  });

  test("many dots are an image, inked only where they are", () => {
    const x = Float64Array.from({ length: 5000 }, (_, index) => index);
    const { bitmap } = drawDots({ ...curve([]), x, y: x }).shapes.find(({ kind }) => kind === "image");
    const opacity = (across, down) =>
      bitmap.data[4 * (down * bitmap.height * bitmap.width + across * bitmap.width) + 3];
    expect([opacity(0.5, 0.5) > 50, opacity(0.25, 0.25), opacity(0.75, 0.75)]).toEqual([true, 0, 0]);
  });

  test.each([[[]], [[7]], [[NaN, NaN]], [[-1.7e308, 1.7e308]], [[5e-324, 1e-323]]])("%j can be drawn", (y) => {
    expect(renderPlot(curve(y), "svg")).not.toMatch(/"[^"<>]*(NaN|Infinity|undefined)[^"<>]*"/);
  });
});

describe("files", () => {
  test("the format goes by the extension", () => {
    expect(["a.svg", "b.PNG", "c.jpg", "svg"].map(plotFormat)).toEqual(["svg", "png", undefined, undefined]);
  });

  test("a PNG has sound chunks, and as many pixels as it says", () => {
    const png = Buffer.from(renderPlot(heat, "png"));
    const chunks = {};
    for (let at = 8; at < png.length; ) {
      const end = at + 8 + png.readUInt32BE(at);
      expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(at + 4, end)));
      chunks[png.toString("latin1", at + 4, at + 8)] = png.subarray(at + 8, end);
      at = end + 4;
    }
    expect(inflateSync(chunks.IDAT).length).toBe((4 * chunks.IHDR.readUInt32BE(0) + 1) * chunks.IHDR.readUInt32BE(4));
  });

  browserTest("a browser shows the same picture for both formats, and labels stay text", async (page) => {
    const title = "<script>&\x1b";
    for (const figure of [
      { ...heat, title },
      { ...curve([1, 4, NaN, 2, 3]), title },
    ]) {
      const [svg, png] = ["svg", "png"].map((format) => renderPlot(figure, format));
      const addresses = [
        `data:image/png;base64,${png.toString("base64")}`,
        `data:image/svg+xml,${encodeURIComponent(svg)}`,
      ];
      const { differing, titleInk, heading } = await page.evaluate(
        async ([addresses, svg]) => {
          const images = addresses.map((src) => Object.assign(new Image(), { src }));
          await Promise.all(images.map((image) => image.decode()));
          const [{ width, height }] = images;
          const [one, other] = images.map((image) => {
            const context = new OffscreenCanvas(width, height).getContext("2d");
            context.drawImage(image, 0, 0, width, height);
            return context.getImageData(0, 0, width, height).data;
          });
          return {
            differing: one.filter((value, index) => Math.abs(value - other[index]) > 64).length / one.length,
            titleInk: one.subarray(0, 4 * width * 70).filter((value) => value < 64).length / 3,
            heading: new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("title").textContent,
          };
        },
        [addresses, svg],
      );
      expect(differing).toBeLessThan(0.01);
      expect(titleInk).toBeGreaterThan(300);
      expect(heading).toBe("<script>&\uFFFD");
    }
  });
});
