// The second half of `npm run setup:toolchains`: installs the releases of Node from conda-forge.
import { spawnSync } from "node:child_process";
import { hasBinaries, nodeFolder, nodeReleases } from "./nodes.mjs";

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

function install(release) {
  const channel = ["--override-channels", "--channel", "conda-forge"];
  const args = ["create", "--yes", "--quiet", "--prefix", nodeFolder(release), ...channel, `nodejs==${release}`];
  const { status, error } = spawnSync("micromamba", args, { stdio: "inherit" });
  if (error?.code === "ENOENT") {
    fail(
      "micromamba is not on the PATH, and the releases of Node come from conda-forge through it.\n" +
        "Install it, and run `npm run setup:toolchains` again. Until then, test/toolchains/node.test.ts fails.",
    );
  }
  if (status !== 0) fail(`micromamba could not install Node ${release}${error ? `: ${error.message}` : ""}`);
  console.log(`installed Node ${release}`);
}

if (hasBinaries) nodeReleases.forEach(install);
else console.log("The tests of Node, Bun and pnpm need Linux on x64, and will be skipped here.");
