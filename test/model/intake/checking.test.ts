import { describe, expect, test } from "vitest";
import { checkModel } from "../../../src/model/index.js";
import { tables } from "../../../src/tables.js";
import { precompile } from "../support/backends.js";
import { output, startingWith } from "../support/models.js";

function reader(files: Record<string, string>) {
  return (path: string) => {
    if (path in files) return files[path];
    throw new Error("there is no such file");
  };
}

describe("checkModel with readFile", () => {
  const source = `array Plan[2] integer
import Plan from "plan.csv" columns "Pumps"
array Times[2] expression
import Times from "times.csv"
entity Job
location Door capacity Plan[1]
file Orders arrivals "orders.csv"
cycle Day poisson from Plan every 1 hr`;
  const sound = { "plan.csv": "Week,Pumps\n1,4\n2,5", "times.csv": "E(4)\n5", "orders.csv": "Job,Door,1,0" };
  const check = (files, text = source) =>
    checkModel(text, { readFile: reader({ ...sound, ...files }) }).map(
      ({ line, column, severity, message }) => `${line}:${column} ${severity} ${message}`,
    );

  test.each([
    [{}, []],
    [{ "plan.csv": "Week,Pumps\n1,4\n2,many" }, [/^2:18 error .*row 3, column B \(`Pumps`\): `many`/]],
    [{ "plan.csv": "Pumps\n4\n5.5" }, [/^2:18 warning In plan.csv, 5.5 in row 3, column A/]],
    [{ "plan.csv": "Pumps\n4\n-1" }, [/^8:7 error .*cannot be -1. See Plan\[2\]/]],
    [{ "times.csv": "E(4)\nE(Mean)" }, [/^4:19 error In times.csv, row 2, column A holds `E\(Mean\)`/]],
    [{ "orders.csv": "Job,Door,1,0\nJob,Dor,1,5" }, [/^7:22 error .*row 2, column B: the model has no location `Dor`/]],
    [
      { "plan.csv": "Pump\n4", "times.csv": "1\n2\n3" },
      [/^2:18 error .*no column is headed/, /^4:19 error .*too much data/],
    ],
  ])("%j", (files, wanted) => {
    expect(check(files)).toEqual(wanted.map((pattern) => expect.stringMatching(pattern)));
  });

  test("a missing file is a warning, and a scenario's file is read too", () => {
    const text =
      'parameter Path = "gone.csv"\nscenario May\nPath = "may.csv"\nend_scenario\narray A[1] real\nimport A from Path';
    expect(check({ "may.csv": "1\n2" }, text)).toEqual([
      expect.stringMatching(/^6:15 warning Cannot read gone.csv: there is no such file/),
      expect.stringMatching(/^6:15 error .*too much data.*\(scenario May\)$/),
    ]);
  });

  test("no logic runs", () => {
    const text = startingWith("WHILE 1 DO Plan[1] = 1 / 0", source);
    expect(check({}, text)).toEqual([]);
  });
});

describe("the names of elements in cells", () => {
  const plant = "entity Gear, Shaft\nlocation Saw capacity inf\nlocation Mill\nresource Ann\nresource Bob";
  function both(source: string, text: string) {
    const options = { readFile: () => text, tables };
    const live = output(source, options);
    expect(precompile(source).run(options).replications[0].output).toEqual(live);
    return live;
  }

  test.each([
    ["Step,Who\nMill,BOB\nsaw,Ann", "2 2 1 1"],
    ["Mill,Saw\nSaw,0", "2 1 1 0"],
    ["Shaft,Mill", "2 2 0 0"],
    // These are headings.
    ["Saw,Mill\n5,6\n7,8", "5 6 7 8"],
    ["Gear,Shaft\nMill,Saw\nSaw,Saw", "2 1 1 1"],
  ])("in an array, %j", (text, cells) => {
    const logic = 'DISPLAY T[1, 1] $ " " $ T[1, 2] $ " " $ T[2, 1] $ " " $ T[2, 2]';
    expect(both(startingWith(logic, `${plant}\narray T[2, 2] expression\nimport T from "t.csv"`), text)).toEqual([
      cells,
    ]);
  });

  test("under an attribute", () => {
    const source = `${plant}\nattribute Next integer\nfile F arrivals "t.csv"
      process ALL at Saw\nDISPLAY Next\nrouting 1\nALL to EXIT\nend_process`;
    const text = "Entity,Location,Quantity,First,Occurrences,Frequency,Next\nGear,Saw,,,,,Mill\nGear,Saw,,1,,,Ann";
    expect(both(source, text)).toEqual(["2", "1"]);
  });
});
