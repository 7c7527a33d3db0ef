// What the command line loads only when it draws: the graph library and the player are large.
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { html } from "../model/report/markup.js";
import type { Show } from "./film.js";
import script from "./player/main.js?script";
import { cssColour } from "./player/palette.js";

export { layOut } from "./layout/index.js";
export { stageFilm } from "./show.js";

const styles = `
:root { color-scheme: light dark; }
body {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  height: 100dvh;
  min-height: 16rem;
  margin: 0;
  background: ${cssColour("card")};
  font-family: system-ui, sans-serif;
}
h1 { margin: 0; padding: .6rem .75rem 0; font-size: 1.05rem; overflow-wrap: anywhere; }
`;

/** One page, which needs no network. Nothing of the model is markup in it but the escaped title. */
export function animationPage(show: Show, title: string): string {
  const hash = createHash("sha256").update(script).digest("base64");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
${html`<title>${title}</title>`.source}
<style>${styles}</style>
</head>
<body>
${html`<h1>${title}</h1>`.source}
<main><noscript>The animation needs JavaScript.</noscript></main>
<script type="text/plain" id="show">${gzipSync(JSON.stringify(show)).toString("base64")}</script>
<script>${script}</script>
</body>
</html>
`;
}
