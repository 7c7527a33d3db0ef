import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect } from "vitest";
import { startDevServer } from "../plugins/support/dev-server.js";
import { browserTest, firstLog, serve } from "../support/browser.js";
import { root, scratchFolder } from "../support/cli.js";
import { readTree } from "../support/modules.js";
import { install, manifest, pack } from "../support/package.js";
import { answer, binaryTest, imports, question, run, sources, tool } from "./support.js";

/** Stands in for the registry: packs all that the package depends on, from our own node_modules, as pnpm's overrides. */
function packDependencies(folder) {
  const overrides = {};
  const visit = (home, { dependencies, optionalDependencies }) => {
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
      if (name in overrides) continue;
      const found = [home, root].map((place) => join(place, "node_modules", name)).find(existsSync);
      const tarball = join(folder, `${name.replace("/", "-")}.tgz`);
      // One that is missing is for another platform.
      overrides[name] = found ? `file:${tarball}` : "-";
      if (!found) continue;
      execFileSync("tar", ["-czf", tarball, "--exclude=node_modules", basename(found)], { cwd: dirname(found) });
      visit(found, JSON.parse(readFileSync(join(found, "package.json"), "utf8")));
    }
  };
  visit(root, manifest);
  return overrides;
}

binaryTest("pnpm adds the package with no script to approve, and --minify works", () => {
  const folder = scratchFolder({
    ...sources,
    "package.json": '{ "type": "module" }',
    "mexec.tgz": pack(),
    "main.js": `${imports.replace(/\.hmd|\.sim/g, ".js")} console.log(${question});`,
    "direct.js": `${imports} console.log(${question});`,
  });
  const settings = {
    overrides: packDependencies(scratchFolder()),
    offline: true,
    updateNotifier: false,
    storeDir: scratchFolder(),
    cacheDir: scratchFolder(),
  };
  writeFileSync(join(folder, "pnpm-workspace.yaml"), JSON.stringify(settings));
  const added = run(join(tool("@pnpm/exe.linux-x64"), "pnpm"), ["add", "--offline", "./mexec.tgz"], folder);
  expect(added.status, added.stdout + added.stderr).toBe(0);

  expect(run(join(folder, "node_modules/.bin/mexec"), ["build", ".", "--minify"], folder).status).toBe(0);
  expect(run(process.execPath, ["main.js"], folder).stdout).toBe(`${answer}\n`);
  expect(run(process.execPath, ["--import", "mexec/register", "direct.js"], folder).stdout).toBe(`${answer}\n`);
});

browserTest(
  "in a workspace as pnpm lays it out, Vite serves and builds files from which mexec does not resolve",
  async (page) => {
    const workspace = scratchFolder({
      ...sources,
      "app/index.html": '<!doctype html><script type="module" src="/main.js"></script>',
      "app/main.js": `${imports.replaceAll('"./', '"../')} console.log(${question});`,
      "app/node_modules/.keep": "",
      "app/build.mjs": `import { build } from "vite"; import mexec from "mexec/vite";
      await build({ plugins: [mexec()], build: { modulePreload: false } });`,
    });
    const folder = join(workspace, "app");
    const store = join(install(pack(), join(workspace, "node_modules/.pnpm/mexec@0"), ["vite"]), "node_modules");
    for (const name of ["mexec", "vite"]) symlinkSync(join(store, name), join(folder, "node_modules", name));

    const { default: mexec } = await import(join(store, "mexec/dist/plugins/vite.js"));
    expect(await firstLog(page, await startDevServer(folder, { plugin: mexec() }))).toBe(answer);
    expect(run(process.execPath, ["build.mjs"], folder).status).toBe(0);
    expect(await firstLog(page, await serve(readTree(join(folder, "dist"))))).toBe(answer);
  },
);
