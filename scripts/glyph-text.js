// `import json from "./font.js?glyphs"` gives the outlines with which src/plot writes into a PNG. Taking them here
// spares the command line a font file and a parser for it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";

const require = createRequire(import.meta.url);

const fontPackage = "@fontsource/roboto";

const subsets = { latin: /[ -~\u00A1-\u00FF…\u2212]/, greek: /[Α-Ωα-ω]/ };

export function glyphsAsText() {
  const { parse } = require("opentype.js");
  const glyphs = Object.entries(subsets).flatMap(([subset, wanted]) => {
    const bytes = readFileSync(require.resolve(`${fontPackage}/files/roboto-${subset}-400-normal.woff`));
    const font = parse(new Uint8Array(bytes).buffer);
    return Object.keys(font.tables.cmap.glyphIndexMap)
      .map((code) => String.fromCodePoint(code))
      .filter((character) => wanted.test(character))
      .map((character) => [character, describe(font.charToGlyph(character), font.unitsPerEm)]);
  });
  const folder = dirname(require.resolve(`${fontPackage}/package.json`));
  return { text: JSON.stringify(Object.fromEntries(glyphs)), packages: [folder] };
}

function describe(glyph, unitsPerEm) {
  const path = glyph
    .getPath(0, 0, 1000)
    .commands.filter(
      ({ type, x, y }, index, all) =>
        type !== "Z" && !(type === "L" && x === all[index - 1].x && y === all[index - 1].y),
    )
    .map(({ type, x1, y1, x, y }) => type + (type === "Q" ? [x1, y1, x, y] : [x, y]).map(Math.round).join(" "));
  return [Math.round((1000 * glyph.advanceWidth) / unitsPerEm), path.join("")];
}
