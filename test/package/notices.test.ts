import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { noticesOf, packagesIn } from "../../scripts/notices.js";
import { root, scratchFolder } from "../support/cli.js";

const library = (folder: string, dependencies = {}) => ({
  [`${folder}/package.json`]: JSON.stringify({ name: folder.split("node_modules/").at(-1), dependencies }),
  [`${folder}/LICENSE.md`]: `Copyright of ${folder}`,
});

test("a library inside another has its own notice, and so has one that another comes bundled with", () => {
  const folders = ["node_modules/outer", "node_modules/outer/node_modules/@in/ner", "node_modules/prebuilt"];
  const home = scratchFolder({
    ...library(folders[0], { prebuilt: "1" }),
    ...library(folders[1]),
    ...library(folders[2]),
  });
  const notices = noticesOf(packagesIn(folders.slice(0, 2).map((folder) => `${home}/${folder}/lib/index.js`)));
  for (const folder of folders) expect(notices).toContain(`Copyright of ${folder}\n`);
});

test("a library without a licence fails the build", () => {
  const home = scratchFolder({ "node_modules/bare/package.json": '{ "name": "bare" }' });
  expect(() => noticesOf([join(home, "node_modules/bare")])).toThrow("no licence file");
});

test.each([
  ["lsp/LICENSES.txt", ["vscode-jsonrpc", "vscode-languageserver-protocol", "vscode-languageserver-types", "leven"]],
  ["commonjs/LICENSES.txt", ["commander", "@vscode/debugadapter", "astring", "@jridgewell/sourcemap-codec"]],
  ["shared/LICENSES.txt", ["astring", "leven", "@jridgewell/sourcemap-codec"]],
  ["cli/LICENSES.txt", ["@fontsource/roboto", "d3-color", "@dagrejs/dagre", "@dagrejs/graphlib"]],
  ["playground/LICENSES.txt", ["@codemirror/view", "@dagrejs/graphlib", "astring"]],
  // Only the script of its threads, which it holds as text, has astring.
  ["browser/mexec-parallel.js", ["astring"]],
])("dist/%s has the notices of %j", (file, names) => {
  expect(readFileSync(join(root, "dist", file), "utf8").split("\n")).toEqual(expect.arrayContaining(names));
});
