import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkModel, compileModel } from "../../src/model/index.js";
import { precompile } from "../model/support/backends.js";
import { cli, scratchFolder } from "../support/cli.js";
import { node } from "../support/modules.js";
import { converted, listing, processing } from "./support/listings.js";

const brackets = readFileSync("examples/brackets.txt", "utf8");
const bakery = readFileSync("fixtures/listings/panaderia.txt", "utf8");
const options = { seed: 3, replications: 2 };
const resultOf = (source) => compileModel(source).run(options);

test("a listing, its import and its module give the results of the same model written as a .sim file", () => {
  const expected = resultOf(readFileSync("fixtures/listings/brackets.sim"));
  expect(checkModel(brackets)).toEqual([]);
  expect(resultOf(brackets)).toEqual(expected);
  expect(resultOf(converted(brackets))).toEqual(expected);
  expect(precompile(brackets).run(options)).toEqual(expected);
});

test("the import is tidy, and keeps the notes", () =>
  expect(converted(brackets)).toMatchFileSnapshot("../../fixtures/listings/brackets.snap.sim"));

const toTabs = (line) => line.replace(/.{8}/g, (stop) => stop.replace(/ {2,}$/, "\t"));

test.each([
  ["UTF-8", bakery, "Pañuelo"],
  ["Windows-1252 and CRLF", Buffer.from(bakery.replaceAll("\n", "\r\n"), "latin1"), "Pañuelo"],
  ["UTF-16", Buffer.from(`\uFEFF${bakery}`, "utf16le"), "Pañuelo"],
  ["decomposed accents", bakery.normalize("NFD"), "Pañuelo".normalize("NFD")],
  ["accents left out", bakery.normalize("NFD").replace(/\p{M}/gu, ""), "Panuelo"],
  ["accents lost to spaces", bakery.replace(/[^\n -~]/g, " "), "Pa_uelo"],
  ["accents lost to U+FFFD", bakery.replace(/[^\n -~]/g, "\uFFFD"), "Pa_uelo"],
  ["capitals", bakery.toUpperCase().replace("ABIERTO", "Abierto"), "PAÑUELO"],
  ["no-break spaces", bakery.replaceAll("  ", "\u00A0 "), "Pañuelo"],
  ["tabs for padding", bakery.split("\n").map(toTabs).join("\n"), "Pañuelo"],
  ["doubled line ends, a form feed and Ctrl-Z", `\f${bakery.replaceAll("\n", "\r\r\n")}\u001A`, "Pañuelo"],
  ["every line indented", bakery.replace(/^/gm, "    "), "Pañuelo"],
])("a Spanish listing with %s", (_, source, entity) => {
  // Each of three is carried for 1 day and baked for 4, one after the other.
  const { timeUnit, replications } = compileModel(source).run();
  expect(timeUnit).toBe("day");
  expect(replications[0]).toMatchObject({ clock: 15, output: ["Abierto"], entities: { [entity]: { exits: 3 } } });
  expect(compileModel(converted(source)).run().replications).toEqual(replications);
});

test.each([
  ["runs of spaces", brackets.replace(/ +/g, " ")],
  ["runs of spaces and indentation", brackets.replace(/ +/g, " ").replace(/^ /gm, "")],
  ["all white space", brackets.replace(/\s+/g, " ")],
  ["one row", brackets.replace(/^ {2}Bench.*/m, (row) => row.replace(/(?<=\S) +/g, " "))],
  ["the rows of Processing", brackets.replace(/^ Bracket.*/gm, (row) => row.replace(/ +/g, " "))],
])("collapsing %s is an error that says so", (_, source) => {
  expect(checkModel(source)[0]).toMatchObject({ code: "collapsed-white-space", severity: "error" });
});

test.each([
  ["a closing fence", `${brackets}\`\`\`\n`, "starts to the left"],
  ["a greeting below it", `${brackets}Thanks for your help\n`, "starts to the left"],
  ["a page number in Locations", brackets.replace("  Bench ", "Page 2\n$&"), "starts to the left"],
  ["a page number in Processing", brackets.replace(/^ Bracket {2}Bench /m, "Page 2\n$&"), "starts to the left"],
  ["its end in the first stars of a frame", `${brackets}\n*****`, "cut short"],
])("a listing with %s is not taken for a collapsed one", (_, source, message) => {
  expect(checkModel(source)[0]).toMatchObject({ code: "listing-layout", message: expect.stringContaining(message) });
});

test("a mixture of encodings, and a file cut short in a frame, are errors that say so", () => {
  const mixed = Buffer.concat([Buffer.from(bakery), Buffer.from("#ñ", "latin1")]);
  expect(checkModel(mixed)[0]).toMatchObject({ code: "garbled-accents", line: 4 });
  const cut = brackets.slice(0, brackets.indexOf("Arrivals"));
  expect(checkModel(cut)).toMatchObject([{ message: expect.stringContaining("cut short") }]);
});

test("a model with a frame of stars in a comment is no listing", () => {
  const stars = "*".repeat(80);
  const source = `/*\n${stars}\n*   Locations   *\n${stars}\n*/\ninitialization\nDISPLAY 1\nend_initialization`;
  expect(compileModel(source).run().replications[0].output).toEqual(["1"]);
});

test("the commands know a listing by its content", () => {
  const faulty = listing({ processing: processing("Part|Bin|WAIT 1 / (CLOCK() - 1)|1|Part|EXIT|FIRST 1|") });
  const cwd = scratchFolder({ "SHOP.TXT": brackets, "faulty.hmd.bak": faulty, "a.sim": "entity A" });
  const run = (...args) => cli(args, { cwd });
  expect(run("check", "SHOP.TXT")).toEqual({ status: 0, stdout: "", stderr: "" });
  const imported = run("import", "SHOP.TXT");
  expect(imported).toEqual({ status: 0, stdout: converted(brackets), stderr: "" });
  const simulated = run("simulate", "SHOP.TXT", "--json").stdout;
  expect(JSON.parse(simulated).replications[0].entities.Bracket.exits).toBe(200);
  expect(cli(["simulate", "-", "--json"], { input: imported.stdout }).stdout).toBe(simulated);

  expect(run("build", "SHOP.TXT", "--format", "cjs").status).toBe(0);
  const exits = 'require("./SHOP.cjs").default.run().replications[0].entities.Bracket.exits';
  expect(node(["-p", exits], cwd).stdout).toBe("200\n");

  const line = faulty.split("\n").findIndex((text) => text.includes("CLOCK")) + 1;
  expect(run("simulate", "faulty.hmd.bak").stderr).toMatch(
    new RegExp(`bak:${line}:\\d+: error.*\n.* Part +Bin +WAIT 1`),
  );
  expect(run("import", "a.sim")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("not-a-listing"),
  });
});

test("import prints a model with errors only with --no-check", () => {
  const input = listing({ processing: processing("Part|Bin|WAIT Missing|1|Part|EXIT|FIRST 1|") });
  expect(cli(["import", "-"], { input })).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("Missing"),
  });
  expect(cli(["import", "-", "--no-check"], { input })).toMatchObject({ status: 0, stdout: converted(input) });
});

describe.skipIf(!process.env.MEXEC_SHARED)("the one real listing, kept outside the project", () => {
  const read = () => readFileSync(join(process.env.MEXEC_SHARED, "listings/es-washer-inspection-abridged.txt"), "utf8");

  test("is refused for its undeclared location alone", () => {
    expect(checkModel(read())).toMatchObject([
      { code: "unknown-name", message: expect.stringContaining("MESA_INSPECCION"), line: 54, column: 11 },
    ]);
  });

  test("runs without that record, as its import does", () => {
    const source = read().replace(/^ PIEZA +MESA_INSPECCION.*\n.*\n.*\n.*\n/m, "");
    const run = (text) => compileModel(text).run({ runLength: "100 hr" });
    const [{ locations, entities }] = run(source).replications;
    // Each of the washer's 5 places is taken for 3 + 10 minutes, which is too slow for an arrival every 2.
    expect(entities.PIEZA.exits / ((6000 * 5) / 13)).toBeCloseTo(1, 1);
    expect(locations.LAVADORA.maximumContents).toBe(5);
    expect(run(converted(source))).toEqual(run(source));
  });
});
