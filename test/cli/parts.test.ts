// The oracle is the same command, run whole in another folder.
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { cli, scratchFolder } from "../support/cli.js";

const shop = `run 60
parameter Gap = 4
scenario Busy
    Gap = 3
end_scenario
entity Job
location Mill capacity inf
array Times[2] real
import Times from "times.csv"
export Times to "seen.csv"
file Diary write "diary.txt"
arrival Job at Mill every E(Gap)
process Job at Mill
    WAIT E(Times[1]) + Times[2]
    WRITELINE Diary, CLOCK()
    IF CLOCK() > 50 THEN DISPLAY "Late: " $ CLOCK()
routing 1
    Job to EXIT
end_process
`;
const inputs = { "shop.sim": shop, "times.csv": "2\n0.5\n" };

function shard(cwd, count, flags, numbers = Array.from({ length: count }, (_, index) => index + 1)) {
  const runs = numbers.map((number) =>
    cli(["simulate", "shop.sim", ...flags, "--shard", `${number}/${count}`], { cwd }),
  );
  return { runs, parts: numbers.map((number) => `shop-${number}-of-${count}.part`) };
}

function written(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => !name.endsWith(".part") && !(name in inputs));
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

test("merging prints and writes all that one run does, with the model and its table gone", () => {
  const outputs = ["--report", "report.html", "--csv", "tables", "--events", "events.csv", "--animate", "film.html"];
  const flags = ["--replications", "7", "--replication", "3", "--compare", "--seed", "5", ...outputs];
  const [whole, cwd] = [scratchFolder(inputs), scratchFolder(inputs)];
  const expected = cli(["simulate", "shop.sim", ...flags], { cwd: whole });
  expect(expected.stdout).toContain("Late: ");
  expect(Object.keys(written(whole))).toEqual(expect.arrayContaining(["diary.txt", "seen.csv", "film.html"]));

  const { runs, parts } = shard(cwd, 3, flags);
  expect(runs[2]).toEqual({ status: 0, stdout: "", stderr: "Wrote shop-3-of-3.part, with replications 7 to 9.\n" });
  expect(written(cwd)).toEqual({});
  for (const name of Object.keys(inputs)) rmSync(join(cwd, name));
  expect(cli(["merge", ...parts.toReversed()], { cwd })).toEqual(expected);
  expect(written(cwd)).toEqual(written(whole));
});

test("JSON, the report and the tables can be asked for afterwards", () => {
  const [whole, cwd] = [scratchFolder(inputs), scratchFolder(inputs)];
  const { parts } = shard(cwd, 2, ["--replications", "25"]);
  for (const flags of [["--json"], ["--report", "report.html", "--csv", "tables"]]) {
    const expected = cli(["simulate", "shop.sim", "--replications", "25", ...flags], { cwd: whole });
    expect(cli(["merge", ...parts, ...flags], { cwd })).toEqual(expected);
    expect(written(cwd)).toEqual(written(whole));
  }
});

test("a fault ends its part, and merging fails as one run does", () => {
  const faulty = {
    ...inputs,
    "shop.sim": shop.replace(
      "WRITELINE",
      "IF GETREPLICATIONNUM() >= 3 THEN WAIT Times[GETREPLICATIONNUM()]\nWRITELINE",
    ),
  };
  const cwd = scratchFolder(faulty);
  const expected = cli(["simulate", "shop.sim", "--replications", "6"], { cwd });
  expect(expected.stderr).toMatch(/error.*replication 3/i);
  const { runs, parts } = shard(cwd, 3, ["--replications", "6"]);
  expect(runs.map(({ status }) => status)).toEqual([0, 1, 1]);
  expect(cli(["merge", ...parts], { cwd })).toEqual(expected);
});

test("a part that is missing, repeated, foreign or damaged is refused, and nothing is written", () => {
  const cwd = scratchFolder(inputs);
  const flags = ["--replications", "4"];
  const [first, second] = shard(cwd, 2, flags).parts;
  const other = (name, more = [], count = 2) => {
    cli(["simulate", "shop.sim", ...flags, ...more, "--shard", `2/${count}`, "--out", name], { cwd });
    return name;
  };
  const saved = (name, content) => {
    writeFileSync(join(cwd, name), content);
    return name;
  };
  const bytes = readFileSync(join(cwd, second));
  const flipped = Buffer.from(bytes);
  flipped[bytes.length - 100] ^= 1;
  const frames = [bytes.subarray(0, bytes.indexOf("\n") + 1)];
  for (let at = frames[0].length; at < bytes.length; at += 4 + bytes.readUInt32BE(at)) {
    const lines = gunzipSync(bytes.subarray(at + 4, at + 4 + bytes.readUInt32BE(at))).toString();
    const frame = gzipSync(lines.replaceAll('"path":"diary.txt"', '"path":"other.txt"'));
    frames.push(Uint8Array.of(0, 0, frame.length >> 8, frame.length), frame);
  }
  const cases = [
    [[saved("edited.part", Buffer.concat(frames))], "edited.part writes a file that its model does not declare"],
    [[], "of 2 parts, this is missing: 2"],
    [[second, saved("copy.part", bytes)], `part 2 of 2 is given twice, as ${second} and as copy.part`],
    [
      [other("seed.part", ["--max-entities", "900"])],
      `seed.part is not of the same study as ${first}: --max-entities differs`,
    ],
    [[other("third.part", [], 3)], "it is one of 3 parts, not of 2"],
    [[saved("times.csv", "2\n0.6\n") && other("table.part")], "the file times.csv differs"],
    [[saved("shop.sim", `${shop}# more\n`) && other("text.part")], "the model's text differs"],
    [[saved("short.part", bytes.subarray(0, -30))], "short.part is cut short"],
    [[saved("flipped.part", flipped)], "flipped.part is damaged"],
    [[saved("joined.part", Buffer.concat([bytes, bytes]))], "joined.part has something after its end"],
    [["shop.sim"], "shop.sim is not a part"],
    [["lost.part"], "cannot read lost.part"],
    [[second, "--report", second], `cannot write ${second}: it is the input`],
  ];
  for (const [rest, message] of cases) {
    expect(cli(["merge", first, ...rest], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
  }
  expect(written(cwd)).toEqual({});
});

test("the parts' command writes outside the folder only with leave", () => {
  const [cwd, elsewhere] = [scratchFolder(inputs), scratchFolder()];
  const report = join(elsewhere, "report.html");
  const { parts } = shard(cwd, 1, ["--report", report]);
  expect(cli(["merge", ...parts], { cwd }).stderr).toContain(`writes to ${report}, outside this folder`);
  expect(existsSync(report)).toBe(false);
  expect(cli(["merge", ...parts, "--allow-outside"], { cwd }).status).toBe(0);
  expect(existsSync(report)).toBe(true);
});

test.each([
  [["--shard", "0/4"], "K from 1 to N"],
  [["--shard", "1/5", "--replications", "4"], "4 replications cannot make 5 parts"],
  [["--shard", "1/2", "--until", "entities.Job.exits=5%"], "cannot be used with option '--until"],
  [["--out", "one.part"], "--shard writes, which is not given"],
  [["--shard", "1/1"], "an array that has `keep`", `${shop}array Seen[1] real keep\n`],
])("%j is wrong usage", (flags, message, text = shop) => {
  const cwd = scratchFolder({ ...inputs, "shop.sim": text });
  expect(cli(["simulate", "shop.sim", ...flags], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("merging needs no leave for a table outside the folder, since it reads none", () => {
  const times = join(scratchFolder(inputs), "times.csv");
  const cwd = scratchFolder({ "shop.sim": shop.replace('"times.csv"', `"${times}"`) });
  const { parts } = shard(cwd, 1, ["--allow-outside"]);
  expect(cli(["merge", ...parts], { cwd })).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["optimize shop.sim --vary Gap=3,4 --minimize Gap --shard 1/2", /^error: --shard cannot be used here.*--queue/],
  ["merge shop-1-of-1.part --animate film.html", /^error: --animate cannot be used here.*simulate --shard/],
])("`%s` is refused with the reason", (command, reason) => {
  expect(cli(command.split(" "))).toMatchObject({ status: 2, stderr: expect.stringMatching(reason) });
});
