// `npm run pack:vscode [-- FILE]` packs the VS Code extension. A .vsix is a zip of the extension and two small XML
// files, which is not worth the hundreds of packages that the Marketplace's own tool would add to every install.
import { readFileSync, writeFileSync } from "node:fs";
import { extname, relative } from "node:path";
import { build } from "esbuild";
import { zipSync } from "fflate";
import { grammarFiles, nodeBundle } from "./build-editors.js";
import { linkedRuntimePlugin } from "./link-runtime.js";
import { noticesOf } from "./notices.js";
import { bundledPackages, sourceTextPlugin } from "./source-text.js";

const folder = "src/editors/vscode";
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const manifest = { ...JSON.parse(readFileSync(`${folder}/manifest.json`, "utf8")), version };

const { outputFiles, metafile } = await build({
  ...nodeBundle,
  define: { ...nodeBundle.define, "import.meta.dirname": "__dirname" },
  plugins: [sourceTextPlugin, linkedRuntimePlugin],
  // The debugger looks for the library of workbooks where it lies in dist/.
  entryPoints: {
    "extension.cjs": `${folder}/extension.ts`,
    "server.cjs": `${folder}/server.ts`,
    "debug/adapter.cjs": `${folder}/adapter.ts`,
    "browser/mexec-tables.js": "src/tables.ts",
  },
  external: ["vscode"],
  outdir: "extension",
  write: false,
});

/** esbuild adds an extension to each name. */
const nameOf = (path) => relative("extension", path).replaceAll("\\", "/").replace(/\.js$/, "");

const files = {
  "package.json": JSON.stringify(manifest, null, 2),
  "LICENSE.txt": noticesOf(await bundledPackages(metafile)),
  "hmd.language.json": readFileSync(`${folder}/hmd.language.json`),
  "sim.language.json": readFileSync(`${folder}/sim.language.json`),
  ...(await grammarFiles()),
  ...Object.fromEntries(outputFiles.map(({ path, contents }) => [nameOf(path), contents])),
};

const prologue = '<?xml version="1.0" encoding="utf-8"?>';
const vsixManifest = `${prologue}
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description xml:space="preserve">${manifest.description}</Description>
    <Categories>${manifest.categories.join(",")}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation>
    <InstallationTarget Id="Microsoft.VisualStudio.Code"/>
  </Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.License" Path="extension/LICENSE.txt" Addressable="true"/>
  </Assets>
</PackageManifest>
`;

const mediaTypes = {
  ".json": "application/json",
  ".cjs": "application/octet-stream",
  ".js": "application/octet-stream",
  ".txt": "text/plain",
  ".vsixmanifest": "text/xml",
};
const entries = [
  ["extension.vsixmanifest", vsixManifest],
  ...Object.entries(files).map(([name, content]) => [`extension/${name}`, content]),
];
const defaults = [...new Set(entries.map(([name]) => extname(name)))].map(
  (extension) => `<Default Extension="${extension}" ContentType="${mediaTypes[extension]}"/>`,
);
entries.push([
  "[Content_Types].xml",
  `${prologue}\n<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${defaults.join("")}</Types>\n`,
]);

const path = process.argv[2] ?? `mexec-${version}.vsix`;
writeFileSync(path, zipSync(Object.fromEntries(entries.map(([name, content]) => [name, Buffer.from(content)]))));
console.log(path);
