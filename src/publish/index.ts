// The published page as text. Its script holds the compiler, so the command line loads this only to publish.
import { createHash } from "node:crypto";
import { html } from "../model/report/markup.js";
import { pageStyles, reportStyles } from "../model/report/styles.js";
import notices from "./page/main.js?notices";
import script from "./page/main.js?script";
import type { Publication } from "./publication.js";
import { styles } from "./styles.js";

/** Nothing of the model is markup in it but the escaped title and introduction. */
export function publishedPage(publication: Publication): string {
  const { title, introduction, model } = publication;
  const policy = [
    "default-src 'none'",
    // The model is compiled in the page. The library for workbooks is a module, which is imported from a blob.
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}' 'unsafe-eval'${model.workbookLibrary ? " blob:" : ""}`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const head = html`
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:,">
    <title>${title}</title>`;
  // The script replaces the warning. A <noscript> would not show in the previews of mail programs, or for a damaged file.
  const body = html`
    <main class="mexec-report">
      <header><h1>${title}</h1>${introduction !== "" && html`<p class="introduction">${introduction}</p>`}</header>
      <div id="page"><p class="warning">This page runs a simulation, and needs JavaScript. Open it in a web browser.</p></div>
      <footer>
        <details>
          <summary>Made with mexec. It runs on this device, and sends nothing anywhere. Licences</summary>
          <pre>${notices}</pre>
        </details>
      </footer>
    </main>`;
  return `<!doctype html>
<html lang="en">
<head>${head.source}<style>${pageStyles}${reportStyles}${styles}</style></head>
<body>
${body.source}
<script type="application/json" id="publication">${JSON.stringify(publication).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
