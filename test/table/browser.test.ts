import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { browserTest, firstLog, serve } from "../support/browser.js";

const copying = `array T[2] real
import T from "in.xlsx" cells "C4"
export T to "out.xlsx" cells "C4"
initialization
DISPLAY T[1] $ " " $ T[2]
end_initialization`;

browserTest("a page reads a workbook, writes one, and reads that", async (page) => {
  const address = await serve({
    "model.js": readFileSync("dist/browser/mexec-model.js"),
    "tables.js": readFileSync("dist/browser/mexec-tables.js"),
    "plan.xlsx": readFileSync("fixtures/workbooks/plan.xlsx"),
    "index.html": `<script type="module">
      import { compileModel } from "./model.js";
      import { tables } from "./tables.js";
      const run = (bytes) => compileModel(${JSON.stringify(copying)}).run({ tables, readFile: () => bytes });
      const first = run(new Uint8Array(await (await fetch("plan.xlsx")).arrayBuffer()));
      console.log(run(first.workbooks["out.xlsx"]).replications[0].output[0]);
    </script>`,
  });
  expect(await firstLog(page, address)).toBe("0.1 0.25");
});
