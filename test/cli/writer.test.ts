import { spawnSync } from "node:child_process";
import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { inert, toJson } from "../../src/cli/output.js";
import { checkDestinations, streamFiles, writeFiles } from "../../src/cli/writer.js";
import { cli, cliPath, root, scratchFolder } from "../support/cli.js";

const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

const modelThat = (logic) =>
  `file Out write "out.txt"\nvariable I integer\ninitialization\n${logic}\nend_initialization\n`;

test("no other file of src can change a file, but for the cache, which has a folder of its own", () => {
  const harmless =
    /^(type .*|constants|createReadStream|(access|close|exists|fstat|lstat|read\w*|realpath|stat)(Sync)?)$/;
  const writers = ["cli/writer.ts", "cli/code-cache.ts", "native/addons.ts", "native/cache-folder.ts"];
  const offences = readdirSync(join(root, "src"), { recursive: true })
    .filter((file) => file.endsWith(".ts") && !writers.includes(file.replaceAll("\\", "/")))
    .flatMap((file) => {
      const text = readFileSync(join(root, "src", file), "utf8").replace(/^import type .*/gm, "");
      const named = /import \{([^}]*)\} from "node:fs(?:\/promises)?"/g;
      const names = [...text.matchAll(named)].flatMap(([, list]) => list.split(",").map((name) => name.trim()));
      const rest = text.replace(named, "");
      return [
        ...names.filter((name) => name && !harmless.test(name) && name !== "openSync" && name !== "writeSync"),
        ...(rest.match(/"(node:)?fs(\/promises)?"|\bopenSync\((?!.*, "r"\))|\bwriteSync\((?!2,)/g) ?? []),
      ].map((offence) => `${file}: ${offence}`);
    });
  expect(offences).toEqual([]);
});

test("text and bytes are written together, into new folders", () => {
  const folder = scratchFolder();
  const files = [
    { path: join(folder, "new/a"), content: "é" },
    { path: join(folder, "new/b"), content: Uint8Array.of(65) },
  ];
  writeFiles(files, []);
  expect(contents(join(folder, "new"))).toEqual({ a: "é", b: "A" });
});

test("a link stays a link, and a file keeps its mode", () => {
  const folder = scratchFolder({ real: "old" });
  chmodSync(join(folder, "real"), 0o640);
  symlinkSync("real", join(folder, "link"));
  writeFiles([{ path: join(folder, "link"), content: "new" }], []);
  expect(contents(folder)).toEqual({ link: "new", real: "new" });
  expect(lstatSync(join(folder, "link")).isSymbolicLink()).toBe(true);
  expect(statSync(join(folder, "real")).mode & 0o777).toBe(0o640);
});

test.each([
  ["input", "it is the input"],
  ["soft", "it is the input"],
  ["hard", "it is the input"],
  ["first", "it is also the output"],
  [".", "it is not a regular file"],
  ["input/below", "input is not a folder"],
])("a batch with %s writes nothing", (name, reason) => {
  const folder = scratchFolder({ input: "in", first: "old" });
  const inputs = [join(folder, "input")];
  symlinkSync("input", join(folder, "soft"));
  linkSync(inputs[0], join(folder, "hard"));
  const files = ["first", name].map((file) => ({ path: join(folder, file), content: "new" }));
  expect(() => checkDestinations(files, inputs)).toThrow(reason);
  expect(() => writeFiles(files, inputs)).toThrow(reason);
  expect(contents(folder)).toEqual({ input: "in", soft: "in", hard: "in", first: "old" });
});

test("a streamed file takes its place only at a good end", async () => {
  const folder = scratchFolder({ log: "old" });
  const path = join(folder, "log");
  const failing = streamFiles([], (open) => {
    open({ path })("half");
    throw new Error("stopped");
  });
  await expect(failing).rejects.toThrow("stopped");
  expect(contents(folder)).toEqual({ log: "old" });

  await streamFiles([], async (open) => {
    const write = open({ path });
    write("a");
    write(await Promise.resolve("b"));
    expect(readFileSync(path, "utf8")).toBe("old");
  });
  expect(contents(folder)).toEqual({ log: "ab" });
});

describe.skipIf(process.platform === "win32")("in a process", () => {
  test.each([
    ['process.kill(process.pid, "SIGINT")', { signal: "SIGINT" }],
    ['process.kill(process.pid, "SIGTERM")', { signal: "SIGTERM" }],
    ["process.exit(3)", { status: 3 }],
  ])("%s leaves no temporary file", (ending, outcome) => {
    const folder = scratchFolder({ log: "old" });
    const script = `import { streamFiles } from "./src/cli/writer.ts";
      streamFiles([], (open) => { open({ path: "log" })("half"); ${ending}; return new Promise((end) => setTimeout(end, 100_000)); });`;
    const stdin = { contents: script, resolveDir: root };
    const input = buildSync({ stdin, bundle: true, platform: "node", write: false }).outputFiles[0].text;
    expect(spawnSync(process.execPath, { cwd: folder, input })).toMatchObject(outcome);
    expect(contents(folder)).toEqual({ log: "old" });
  });

  /** No file can grow past one block. */
  const cramped = (cwd, command) =>
    spawnSync("sh", ["-c", `ulimit -f 1; exec "$0" "$1" ${command}`, process.execPath, cliPath], {
      cwd,
      encoding: "utf8",
    });

  test.each([
    ["simulate quiet.sim --report report.html", "report.html"],
    ["simulate loud.sim", "out.txt"],
    ["build m.hmd", "m.d.ts"],
  ])("with no room, `%s` keeps the old files and fails", (command, output) => {
    const files = {
      "quiet.sim": modelThat("I = 1"),
      "loud.sim": modelThat("WHILE I < 2000 DO { INC I WRITELINE Out, I }"),
      "m.hmd": readFileSync(join(root, "examples/series.hmd"), "utf8"),
      "report.html": "old",
      "out.txt": "",
      "m.d.ts": "// Generated by mexec",
    };
    const folder = scratchFolder(files);
    const { status, stderr } = cramped(folder, command);
    expect(stderr).toContain(`error: cannot write ${output}: file too large`);
    expect(status).toBe(1);
    expect(contents(folder)).toEqual(files);
  });

  test.each(["simulate m.sim --json", "sweep m.hmd M 1 0:1:900", "--help"])(
    "`%s > file` fails with no room",
    (command) => {
      const folder = scratchFolder({
        "m.sim": modelThat("I = 1"),
        "m.hmd": "macro M\n$1\nend_macro",
        log: " ".repeat(500),
      });
      const { status, stderr } = cramped(folder, `${command} >> log`);
      expect(stderr).toContain("error: cannot write the output: file too large");
      expect(status).toBe(1);
    },
  );
});

describe("control characters", () => {
  test("only tabs and line ends pass", () => {
    expect(inert("a\x1b[2J\x07\x9b\rb\t\r\n\n")).toBe("a\uFFFD[2J\uFFFD\uFFFD\uFFFDb\t\r\n\n");
    expect(toJson("\x1b\x7f\x9b")).toBe('"\\u001b\\u007f\\u009b"\n');
  });

  test.each([
    [["simulate", "m.sim"], "a\uFFFD[2J"],
    [["simulate", "m.sim", "--scenario", "\x1b[2J"], "\uFFFD[2J"],
    [["run", "\x1b[2J.hmd"], "\uFFFD[2J.hmd"],
    [["run", "m.hmd", "--\x1b[2J"], "--\uFFFD[2J"],
  ])("%j prints none", (args, shown) => {
    const cwd = scratchFolder({ "m.sim": modelThat('DISPLAY "a" $ CHAR(27) $ "[2J"') });
    const { stdout, stderr } = cli(args, { cwd });
    expect(stdout + stderr).toContain(shown);
    expect(stdout + stderr).not.toContain("\x1b");
  });
});
