import { expect, test } from "vitest";
import { run, startingWith } from "../support/models.js";

function read(text: string, count: number) {
  const logic = `REAL x INT i WHILE i < ${count} DO { INC i READ Data, x DISPLAY x }`;
  return run(startingWith(logic, 'file Data read "data.csv"'), { readFile: () => text });
}

test.each([
  ["7;8\n1;2,5\n3;4,5", "7 8 1 2 5 3 4 5", /line 2 of data.csv: `2,5` is read as two numbers/],
  ["2026-03-01,4", "2026 -3 -1 4", /line 1 .*`2026-03-01` looks like a date/],
  ["01.03.2026 4", "1.03 0.2026 4", /looks like a date/],
  ["4\r\n08:30", "4 8 30", /line 2 .*looks like a time/],
  ["Plan for 2026\n1,2", "2026 1 2", /line 1 .*title or a heading/],
  ["Plan for 2026\nSaw,1\nMill,2", "2026 1 2", /line 1 .*title or a heading/],
  ["Part,2025,2026\n1,2,3", "2025 2026 1 2 3", /title or a heading/],
  ["Q1,Q2\n5,6", "1 2 5 6", /`Q1` looks like a name/],
  ["A-17,5\nB-18,6", "-17 5 -18 6", /`A-17` looks like a name/],
  ['"1,250",3', "1 250 3", /split at its comma/],
  ["1200.25,(5),6", "1200.25 5 6", /`\(5\)` is read as positive/],
  ["7,5.5-,6", "7 5.5 6", /`5.5-` is read as positive/],
  ["No.,Size\n1,2", "0 1 2", /`No.` has a full stop/],
])("%j is read as %s, with one warning", (text, numbers, message) => {
  const { output, warnings } = read(text, numbers.split(" ").length);
  expect(output.join(" ")).toBe(numbers);
  expect(warnings).toEqual([{ code: "doubtful-data", message: expect.stringMatching(message) }]);
});

test.each([
  "Size,Weight\n1,2.5\n-3,4e-2\n",
  "Size;Weight\n1;2.5\n3.;.5",
  "Machine,Time,Rate\nSaw,1,2\nMill,3,4",
  "Speed 1\nLength 2\nWidth = 3\nHeight: 4",
  "# made 2026-03-01\n1 2 // see A-17\n3\t4",
])("%j gets no warning", (text) => {
  expect(read(text, 4).warnings).toEqual([]);
});
