import { expect, test } from "vitest";
import { typeErrors } from "../../support/modules.js";

test("the type checker refuses each wrong call or record for the runtime, and takes each right one", () => {
  const flags = ["--ignoreConfig", "--skipLibCheck", "--target", "es2023", "--noUncheckedIndexedAccess"];
  expect(typeErrors(import.meta.dirname, ["cases.ts"], "nodenext", flags)).toBe("");
});
