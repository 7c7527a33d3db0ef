import { existsSync, linkSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, scratchFolder } from "../support/cli.js";
import { desk, publish } from "./support.js";

const withTable = `${desk}array Load[3] real\nimport Load from "load.csv"\n`;

test("it says what the page holds, which is also what only a scenario reads, and no folder of the author's", () => {
  const model = `${desk}array Load[3] real
import Load from Source
parameter Source = "data/a.csv"
scenario Other
    Source = "data/b.csv"
end_scenario`;
  const folder = scratchFolder({
    "model.sim": model,
    "data/a.csv": "1\n2\n3\n",
    "data/b.csv": "4\n5\n6\n",
    "c.csv": "",
  });
  const { status, stdout, stderr } = cli(["publish", join(folder, "model.sim"), "--out", "out/page.html"], {
    cwd: folder,
  });
  expect([status, stdout]).toEqual([0, ""]);
  expect(stderr.split("\n")).toEqual([
    expect.stringMatching(/^Wrote out\/page.html \(.*B\). Whoever has the page can read all that it holds:$/),
    "  the text of model.sim, with its comments",
    "  data/a.csv (1 kB)",
    "  data/b.csv (1 kB)",
    "",
  ]);
  const page = readFileSync(join(folder, "out/page.html"), "utf8");
  expect(page).not.toContain(folder);
  expect(page.split("\n")).toEqual(
    expect.arrayContaining(["astring", "@dagrejs/dagre", "@dagrejs/graphlib", "papaparse"]),
  );
  expect(page).toMatch(/Content-Security-Policy" content="default-src 'none'; script-src 'sha256-\S+' 'unsafe-eval';/);
  // After this, an HTML parser would take a `<script` for the start of a nested one, and miss the end.
  expect(page).not.toContain("<!--");
});

test.each([
  ["PROMPT", desk.replace("    USE", '    INT n\n    PROMPT "How many?", n\n    USE'), /model.sim:29:5: .*PROMPT asks/],
  ["XSUB", `${desk}file Lib library "lib.js"\nscenario S\n  Talk = XSUB(Lib, "f")\nend_scenario`, /XSUB\(\) calls/],
  ["a missing table", withTable, /cannot read load.csv: /],
  ["a table outside the folder", withTable.replace("load.csv", "../load.csv"), /--allow-outside/],
  ["a scenario that does not compile", `${desk}scenario S\n  Talk = Nothing\nend_scenario`, /Nothing/],
])("it refuses %s", (_, model, message) => {
  const { status, stderr, path } = publish({ "model.sim": model });
  expect(stderr).toMatch(message);
  expect([status, existsSync(path)]).toEqual([1, false]);
});

test("the author meets a bad cell, and not the reader", () => {
  const { status, stderr } = publish({ "model.sim": withTable, "load.csv": "1\nlots\n3\n" });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/load.csv.*row 2/)]);
});

test.each([
  [["--set", "Agents=9"], /Agents must be a number from 1 to 6/],
  [["--vary", "Agent"], /no parameter `Agent`/],
  [["--vary", "Agents", "--vary", "agents=1,2"], /names Agents twice/],
  [["--run", "soon"], /run length must be a time/],
  [["--replications", "1001"], /from 1 to 1000/],
])("it refuses %j", (flags, message) => {
  const { stderr, path } = publish({ "model.sim": desk }, ...flags);
  expect([stderr, existsSync(path)]).toEqual([expect.stringMatching(message), false]);
});

test("it never writes over the model or a table, by any name", () => {
  const files = { "model.txt": withTable, "load.csv": "1\n2\n3\n", "other.sim": desk };
  const folder = scratchFolder(files);
  linkSync(join(folder, "load.csv"), join(folder, "link.html"));
  for (const out of [...Object.keys(files), "link.html"]) {
    expect(cli(["publish", "model.txt", "--out", out], { cwd: folder }).stderr).toContain(`cannot write ${out}`);
  }
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(folder, name), "utf8")).toBe(text);
});
