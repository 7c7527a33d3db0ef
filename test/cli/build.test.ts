import { mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli, scratchFolder } from "../support/cli.js";
import { brokenFile, constantFile, mathFile, node, readTree, typeErrors, warningFile } from "../support/modules.js";

const build = (cwd, ...args) => cli(["build", ...args], { cwd });
const modulesIn = (folder) => Object.keys(readTree(folder)).filter((name) => /\.c?js$/.test(name));
const one = constantFile(1);

describe("layout", () => {
  test.each([
    [[], ["math.d.ts", "math.hmd", "math.js", "math.js.map"]],
    [
      ["--format", "cjs"],
      ["math.cjs", "math.cjs.map", "math.d.cts", "math.hmd"],
    ],
    [["--types-only"], ["math.d.hmd.ts", "math.hmd"]],
  ])("%j writes beside the input", (flags, names) => {
    const folder = scratchFolder({ "math.hmd": mathFile });
    expect(build(folder, "math.hmd", ...flags)).toMatchObject({ status: 0, stdout: "" });
    expect(Object.keys(readTree(folder))).toEqual(names);
  });

  test.each([
    [["src"], ["a/x.js", "b/x.js", "b/y/Z.js", "top.js"]],
    [["src/a/x.hmd"], ["x.js"]],
    [
      ["src/a/x.hmd", "src/b/x.hmd"],
      ["a/x.js", "b/x.js"],
    ],
    [
      ["src/b", "./src/b/x.hmd", "src/b/y/"],
      ["x.js", "y/Z.js"],
    ],
    [
      ["src/a", "src/notes.txt"],
      ["a/x.js", "notes.js"],
    ],
  ])("%j keeps its layout under --out-dir", (paths, modules) => {
    const names = ["top.hmd", "a/x.hmd", "b/x.hmd", "b/y/Z.HMD", "notes.txt", ".#top.hmd", "node_modules/p/q.hmd"];
    const folder = scratchFolder(Object.fromEntries(names.map((name) => [`src/${name}`, one])));
    expect(build(folder, ...paths, "--out-dir", "out").status).toBe(0);
    expect(modulesIn(join(folder, "out"))).toEqual(modules);
  });

  test("follows linked folders, but not in circles", () => {
    const folder = scratchFolder({ "src/a.hmd": one, "shared/b.hmd": one });
    symlinkSync("../shared", join(folder, "src/linked"));
    symlinkSync(".", join(folder, "src/circle"));
    symlinkSync("nowhere", join(folder, "src/dangling"));
    expect(build(folder, "src", "--out-dir", "out").status).toBe(0);
    expect(modulesIn(join(folder, "out"))).toEqual(["a.js", "linked/b.js"]);
  });

  test("the output is the same wherever the project lies and wherever the command runs", () => {
    const [first, second] = [1, 2].map(() => scratchFolder({ "src/lib/math.hmd": mathFile }));
    build(first, "src", "--out-dir", "out");
    build("/", join(second, "src"), "--out-dir", join(second, "out"));
    expect(modulesIn(second)).toEqual(["out/lib/math.js"]);
    expect(readTree(second)).toEqual(readTree(first));
  });
});

describe("the module", () => {
  test.each([
    ["js", []],
    ["js", ["--minify"]],
    ["cjs", ["--format", "cjs"]],
    ["cjs", ["--format", "cjs", "--minify"]],
  ])("runs, and its map leads to the clause: .%s %j", (extension, flags) => {
    const folder = scratchFolder({
      "src/my math #1.hmd": mathFile,
      "package.json": '{ "type": "module" }',
      "main.js": `import { Fact, Ratio } from "./out/my math %231.${extension}"; console.log(Fact(5)); Ratio(2, 0.5);`,
    });
    build(folder, "src", "--out-dir", "out", ...flags);
    const { stdout, stderr } = node(["--enable-source-maps", "main.js"], folder);
    expect(stdout).toBe("120\n");
    expect(stderr).toContain(`${join(folder, "src/my math #1.hmd")}:12:8)`);
    const code = readFileSync(join(folder, `out/my math #1.${extension}`), "utf8");
    expect(code.includes("function macro1(")).toBe(!flags.includes("--minify"));
  });

  test("takes --batch and the macro flags", () => {
    const folder = scratchFolder({ "a.hmd": "macro Sum\n    += $1 * (3 + 4)\nend_macro\n", "math.hmd": mathFile });
    const evaluate = (code) => node(["-p", `const { Sum } = require("./a.cjs"); ${code}`], folder);
    build(folder, "a.hmd", "--format", "cjs", "--batch", "--max-iterations", "5", "--no-optimize");
    expect(evaluate("Sum.map(2, [1, 2]).join()").stdout).toBe("14,28\n");
    expect(evaluate("Sum(6, 1)").stderr).toContain("limit of 5 iterations");
    expect(readTree(folder)["a.cjs"]).toContain("3 + 4");
    expect(build(folder, "math.hmd", "--strict")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("math.hmd:12:"),
    });
  });

  test.each(["nodenext", "bundler"])("has exact types under %s", (resolution) => {
    const use = (path) => `import { Ratio } from "${path}";
      export const value: number = Ratio(1, 2) + Ratio.map(1, [2])[0];
      // @ts-expect-error: an argument is missing
      Ratio(1);`;
    const uses = { "a.mts": use("./math.js"), "b.cts": use("./math.cjs"), "c.mts": use("./math.hmd") };
    const folder = scratchFolder({ "package.json": '{ "type": "module" }', "math.hmd": mathFile, ...uses });
    for (const flags of [[], ["--format", "cjs"], ["--types-only"]]) build(folder, "math.hmd", "--batch", ...flags);
    expect(typeErrors(folder, Object.keys(uses), resolution, ["--allowArbitraryExtensions"])).toBe("");
  });
});

describe("nothing is lost", () => {
  function expectRefusal(folder, args, message) {
    const before = readTree(folder);
    const { status, stderr } = build(folder, ...args);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(1);
    expect(readTree(folder)).toEqual(before);
  }

  test("a failed build reports every file, and leaves the earlier output whole", () => {
    const folder = scratchFolder({ "src/a.hmd": one, "src/b.hmd": one, "src/c.hmd": one });
    build(folder, "src");
    writeFileSync(join(folder, "src/a.hmd"), constantFile(2));
    for (const name of ["b", "c"]) writeFileSync(join(folder, `src/${name}.hmd`), brokenFile);
    expectRefusal(folder, ["src"], /src\/b\.hmd:2:8: error.*src\/c\.hmd:2:8: error.*2 files failed/s);
  });

  test("a file that cannot be written keeps the others from being written", () => {
    const folder = scratchFolder({ "src/a.hmd": one, "src/b.hmd": one });
    mkdirSync(join(folder, "src/b.js"));
    expectRefusal(folder, ["src"], "cannot write src/b.js: it is a folder");
  });

  test.each(["a.js", "a.d.ts", "a.js.map"])("a hand-written %s is kept", (name) => {
    expectRefusal(scratchFolder({ "a.hmd": one, [name]: "mine" }), ["a.hmd"], `${name} was not generated by mexec`);
  });

  test.each([
    [{ "a.js": one }, ["a.js"], "would write over the input a.js"],
    [{ "a.hmd": one, "a.txt": one }, ["a.hmd", "a.txt"], "a.hmd and a.txt would both be built to a.js"],
    [{ "A.hmd": one, "a.txt": one }, ["A.hmd", "a.txt"], "would both be built"],
    [{ "a.hmd": one }, ["a.hmd", "missing.hmd"], "cannot read missing.hmd: no such file"],
    [{ "src/a.txt": one }, ["src"], /there is no \.hmd.* file in src/],
    [{ "a.hmd": one, out: "a file" }, ["a.hmd", "--out-dir", "out"], "cannot write out/a.d.ts: not a directory"],
  ])("refuses case %#", (files, args, message) => expectRefusal(scratchFolder(files), args, message));

  test("an output that is a link to an input is not written through", () => {
    const folder = scratchFolder({ "a.hmd": `# Generated by mexec\n${one}` });
    symlinkSync("a.hmd", join(folder, "a.js"));
    build(folder, "a.hmd");
    expect(readTree(folder)["a.hmd"]).toBe(`# Generated by mexec\n${one}`);
  });

  test("its own output is replaced, but only if it changes", () => {
    const folder = scratchFolder({ "a.hmd": one });
    const inodes = () => ["a.js", "a.d.ts"].map((name) => statSync(join(folder, name)).ino);
    build(folder, "a.hmd", "--minify");
    const [code, types] = inodes();
    expect(build(folder, "a.hmd").status).toBe(0);
    expect(inodes()[0]).not.toBe(code);
    expect(inodes()[1]).toBe(types);
  });
});

test("warnings are printed, and do not fail the build", () => {
  const { status, stderr } = build(scratchFolder({ "src/a.hmd": warningFile }), "src");
  expect(stderr).toContain("src/a.hmd:2:8: warning[stack-never-pushed]");
  expect(status).toBe(0);
});

test.each([[[]], [["-"]], [["a.hmd", "--format", "umd"]], [["a.hmd", "--types-only", "--minify"]]])(
  "%j is wrong usage",
  (args) => expect(build(scratchFolder({ "a.hmd": one }), ...args).status).toBe(2),
);
