import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { cliPath, scratchFolder } from "../support/cli.js";
import { brokenFile, constantFile } from "../support/modules.js";

async function startWatching(files, ...args) {
  const folder = scratchFolder(files);
  const at = (name) => join(folder, name);
  const child = spawn(process.execPath, [cliPath, "build", "--watch", ...args], { cwd: folder });
  const exited = once(child, "exit");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await exited;
  });
  let log = "";
  child.stderr.on("data", (chunk) => {
    log += chunk;
  });
  const soon = (read) => expect.poll(read, { interval: 20 });
  await soon(() => log).toContain("Watching");
  return {
    at,
    log: () => log,
    logs: (text) => soon(() => log).toContain(text),
    builds: (name, value) => soon(() => readFileSync(at(name), "utf8")).toContain(String(value)),
    save(name, text) {
      mkdirSync(dirname(at(name)), { recursive: true });
      writeFileSync(at(name), text);
    },
  };
}

test("a folder: broken saves, new files and deleted files", async () => {
  const files = { "src/a.hmd": constantFile(1111), "src/b.hmd": brokenFile };
  const { at, logs, builds, save } = await startWatching(files, "src", "--out-dir", "src/out");
  await logs("src/b.hmd:2:8: error");
  await builds("src/out/a.js", 1111);

  save("src/a.hmd", brokenFile);
  await logs("src/a.hmd:2:8: error");
  await builds("src/out/a.js", 1111);
  save("src/a.hmd", constantFile(2222));
  await builds("src/out/a.js", 2222);

  save("src/new/deep/c.hmd", constantFile(3333));
  await builds("src/out/new/deep/c.js", 3333);

  writeFileSync(at("src/out/a.d.ts"), "mine now");
  rmSync(at("src/a.hmd"));
  await logs("src/a.hmd is gone");
  expect(["a.js", "a.js.map", "a.d.ts"].filter((name) => existsSync(at(`src/out/${name}`)))).toEqual(["a.d.ts"]);
});

test("a file: saved by rename, saved in a burst, deleted and made again", async () => {
  const { at, logs, builds, save } = await startWatching({ "a.hmd": constantFile(1111) }, "a.hmd");
  for (const value of [2222, 3333]) {
    save("a.hmd.tmp", constantFile(value));
    renameSync(at("a.hmd.tmp"), at("a.hmd"));
    await builds("a.js", value);
  }
  for (let value = 4440; value <= 4444; value++) save("a.hmd", constantFile(value));
  await builds("a.js", 4444);

  rmSync(at("a.hmd"));
  await logs("cannot read a.hmd");
  save("a.hmd", constantFile(5555));
  await builds("a.js", 5555);
});

test("a folder that is deleted and made again", async () => {
  const { at, logs, builds, save } = await startWatching(
    { "src/a.hmd": constantFile(1111) },
    "src",
    "--out-dir",
    "out",
  );
  rmSync(at("src"), { recursive: true });
  await logs("cannot read src");
  save("src/a.hmd", constantFile(2222));
  await builds("out/a.js", 2222);
});

test("links are followed, but not in circles", async () => {
  const files = { "src/a.hmd": constantFile(1111), "shared/b.hmd": constantFile(1111) };
  const { at, log, builds, save } = await startWatching(files, "src", "--out-dir", "out");
  for (const name of ["circle", "another"]) symlinkSync(".", at(`src/${name}`));
  symlinkSync("../shared", at("src/linked"));
  await builds("out/linked/b.js", 1111);
  save("shared/b.hmd", constantFile(2222));
  await builds("out/linked/b.js", 2222);
  expect(log()).not.toMatch(/circle|error/);
});
