import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { explain } from "../../src/macro/explain.js";
import { macro } from "../macro/support/backends.js";
import { cli, scratchFolder } from "../support/cli.js";

test.each([
  ["first : 0.5|$1 * &0 * (1 - &0)", /^vectors, \d+ elements at a time; for little work, 6 lanes$/],
  ["+= 1|term : $0 > $1", /^vectors, \d+ elements at a time until the last ends; for little work, 4 lanes$/],
  ["+= sin($1) * cos(@0)", /^vectors/],
  ["first : $1|sin : &0", /^vectors, \d+ elements at a time; for little work, one element at a time$/],
  ["last : exp($1)", /^vectors/],
  [
    "first : $1|cbrt : &0",
    /^JavaScript, one element at a time: the loop needs cbrt of a value that differs between elements$/,
  ],
  ["+= $1 ^ @0", /needs \^ of a value .*; with portable math \(--math portable\) it runs on vectors$/],
  ["+= mexec(Other, @0, $1)", /needs mexec of a value .*, and it calls another macro$/],
  ["first : true($1, mexec(Other, 1, 1), 0)|+= $1", /a branch of true calls another macro/],
  ["last : 2 * $1", /it has no loop$/],
  ["+= $1 + &020000", /^JavaScript, \d lanes: its history is over 16384 deep$/],
])("the path of %s", (clauses, text) => {
  expect(explain(macro(clauses) + macro("$1", "Other"))[0].paths[0].text).toMatch(text);
});

test("check --explain prints each macro's paths, as text or JSON, beside the diagnostics", () => {
  const cwd = scratchFolder({
    "a.hmd": `\n${macro("first : $1|true : &0 < 1, cbrt(&0), %0", "Wave")}`,
    "bad.hmd": macro("1 +"),
  });
  const why = "the loop needs cbrt of a value that differs between elements";
  expect(cli(["check", "--explain", "a.hmd"], { cwd })).toEqual({
    status: 0,
    stdout: `Wave (a.hmd:2)
  map to a count      JavaScript, one element at a time: ${why}
  one long call       JavaScript: ${why}
`,
    stderr: "",
  });
  const { status, stdout } = cli(["check", "--explain", "--json", "a.hmd", "bad.hmd"], { cwd });
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    {
      diagnostics: [{ filename: "bad.hmd" }],
      macros: [
        { filename: "a.hmd", macro: "Wave", paths: [{ use: "map to a count", path: "plain" }, { elements: 1 }] },
      ],
    },
  ]);
});

test("with --math portable, a power runs on vectors, and the last line says whether kernels can be native", () => {
  const cwd = scratchFolder({ "a.hmd": macro("+= $1 ^ @0") });
  const env = { ...process.env, CC: "no-such-compiler" };
  const { stdout } = cli(["check", "--explain", "--math", "portable", "a.hmd"], { cwd, env });
  expect(stdout).toMatch(/map to a count +vectors/);
  expect(stdout).toMatch(/WebAssembly runs all the same: there is no C compiler "no-such-compiler"; .*\n$/);
});

test("--math portable reaches the macro, and the expressions among a command's arguments", () => {
  const cwd = scratchFolder({ "a.hmd": macro("$1 - 10 ^ $2") });
  const call = ["a.hmd", "M", "--math", "portable", "--", "1", "10^-5", "-5"];
  expect(cli(["call", ...call], { cwd }).stdout).toBe("0\n");
  expect(cli(["sweep", ...call], { cwd }).stdout).toBe("x1,x2,result\n0.00001,-5,0\n");
});

test("build --vectorize embeds the kernels, and call takes --no-vectorize", () => {
  const cwd = scratchFolder({ "a.hmd": macro("+= $1") });
  expect(cli(["build", "--vectorize", "a.hmd"], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "a.js"), "utf8")).toContain('bytesOf("AGFzbQ');
  expect(cli(["call", "--no-vectorize", "a.hmd", "M", "3", "2"], { cwd }).stdout).toBe("6\n");
});
