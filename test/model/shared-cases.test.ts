import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { output } from "./support/models.js";

const shared = process.env.MEXEC_SHARED;

describe.skipIf(!shared)("worked cases kept outside the project", () => {
  const folder = join(shared ?? "", "cases/models");
  test.each(shared ? readdirSync(folder).filter((name) => name.endsWith(".sim")) : ["none"])("%s", (name) => {
    const source = readFileSync(join(folder, name), "utf8");
    expect(output(source)).toEqual([...source.matchAll(/^#> (.*)$/gm)].map(([, line]) => line));
  });
});
