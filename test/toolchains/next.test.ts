import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root, scratchFolder } from "../support/cli.js";
import { brokenFile, constantFile, warningFile } from "../support/modules.js";
import { answer, imports, project, question, run, sources, tool } from "./support.js";

const loader = { loaders: [{ loader: "mexec/loader", options: { batch: true } }], as: "*.js" };
const config = {
  turbopack: { root, rules: { "*.{hmd,sim}": loader } },
  // Otherwise Next asks the registry about upgrades.
  experimental: { agentUpgrade: false, cpus: 1 },
};

/** Turbopack follows no link out of its root, so the app lies beside the tools. */
function nextApp(files) {
  const folder = mkdtempSync(join(import.meta.dirname, "scratch-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  cpSync(scratchFolder({ ...sources, ...files }), join(folder, "app"), { recursive: true });
  writeFileSync(join(folder, "package.json"), "{}");
  writeFileSync(join(folder, "next.config.mjs"), `export default ${JSON.stringify(config)};`);
  return project({}, {}, folder);
}

const layout = "export default ({ children }) => <html><body>{children}</body></html>;";
const build = (folder) => run(process.execPath, [join(tool("next"), "dist/bin/next"), "build", "--turbopack"], folder);

test("Next builds with Turbopack, for server and client components", () => {
  const folder = nextApp({
    "layout.js": layout,
    "wide.hmd": Buffer.from(`\uFEFF${constantFile(7)}`, "utf16le"),
    "warning.hmd": warningFile,
    "client.js": `"use client"; ${imports} export default () => <i>{${question}}</i>;`,
    "page.js": `${imports} import Client from "./client.js"; import { Value } from "./wide.hmd"; import "./warning.hmd";
      export default () => <><b>{${question}}</b><Client /><u>{Value.map(1).join()}</u></>;`,
  });
  const { status, stdout, stderr } = build(folder);
  expect(status, stdout + stderr).toBe(0);
  expect(stdout + stderr).toContain("warning.hmd:2:8: warning[");
  const page = readFileSync(join(folder, ".next/server/app/index.html"), "utf8");
  expect(page).toContain(`<b>${answer}</b><i>${answer}</i><u>7</u>`);
});

test("an error fails Next's build at its place", () => {
  const page = 'import { Bad } from "./bad.hmd"; export default () => Bad(1);';
  const { status, stdout, stderr } = build(nextApp({ "layout.js": layout, "bad.hmd": brokenFile, "page.js": page }));
  expect(status).toBe(1);
  expect(stdout + stderr).toContain("bad.hmd:2:8: error[");
});
