import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { output } from "./support/models.js";

const shared = process.env.MEXEC_SHARED;

describe.skipIf(!shared)("worked cases kept outside the project", () => {
  const cases = (set: string) =>
    readdirSync(join(shared, "cases", set))
      .map((name) => join(set, name))
      .filter((name) => name.endsWith(".sim") && read(name).includes("\n#> "));
  const read = (name: string) => readFileSync(join(shared, "cases", name), "utf8");
  test.each(shared ? ["models", "faults", "plant"].flatMap(cases) : ["none"])("%s", (name) => {
    const source = read(name);
    expect(output(source)).toEqual([...source.matchAll(/^#> (.*)$/gm)].map(([, line]) => line));
  });
});
