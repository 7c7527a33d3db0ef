import { expect, test } from "vitest";
import { station, step, timeline } from "../support/plant.js";

test.each([
  ["highest", "0 C0@Hub, 10 B0@Hub, 20 A0@Hub"],
  ["lowest", "0 C0@Hub, 10 A0@Hub, 20 B0@Hub"],
])("admit %s compares the sources' attributes, as they are when a place comes free", (rule, expected) => {
  const parts = [
    "attribute Urge integer on location\nlocation East\nlocation West capacity 2",
    "arrival C at Hub\narrival A at East first 1\narrival B at West first 2\narrival C at West first 3",
    step("A at East", "Urge = 5", "A to Hub"),
    step("B at West", "Urge = 1", "B to Hub"),
    step("C at West", "Urge = 9"),
  ];
  expect(timeline(station("Hub", `admit ${rule} Urge`, 10), ...parts)).toBe(expected);
});
