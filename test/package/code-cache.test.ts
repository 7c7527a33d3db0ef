import { expect, test } from "vitest";
import { cliPath, scratchFolder } from "../support/cli.js";
import { node } from "../support/modules.js";

/** Starts the command in a Node that passes for another, and says what became of the cache. */
function fateOfCache(disguise: string) {
  const spy = `const vm = require("node:vm");
    vm.Script = class extends vm.Script {
      constructor(code, options) {
        super(code, options);
        console.log(!options.cachedData ? "withheld" : this.cachedDataRejected ? "rejected" : "used");
        process.exit();
      }
    };
    ${disguise}`;
  return node(["-r", "./spy.cjs", cliPath], scratchFolder({ "spy.cjs": spy })).stdout.trim();
}

test("the Node that built the command starts from the code cache", () => {
  expect(fateOfCache("")).toBe("used");
});

test.each([
  ["process", "version", '"v20.0.0"'],
  ["process.versions", "v8", '"11.3.244.8-electron.0"'],
  ["process", "platform", '"aix"'],
  ["process", "arch", '"s390x"'],
  ["process", "execPath", "__filename"],
])("V8 is not handed the cache if %s.%s differs", (object, property, value) => {
  expect(fateOfCache(`Object.defineProperty(${object}, "${property}", { value: ${value} });`)).toBe("withheld");
});
