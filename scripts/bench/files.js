// Whole commands that read a long table or draw a picture.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { figure, printTable } from "./measure.js";

const root = join(import.meta.dirname, "../..");
const rowsPerBlock = 10_000;

export function benchFiles() {
  const folder = mkdtempSync(join(tmpdir(), "mexec-bench-"));
  const at = (name) => join(folder, name);
  try {
    writeFileSync(at("peak.cjs"), 'process.on("exit", () => console.error(process.resourceUsage().maxRSS));');
    const measure = (...args) => {
      const command = [
        "-r",
        at("peak.cjs"),
        "dist/cli/mexec.cjs",
        "sweep",
        "examples/chaos.hmd",
        "Mandelbrot",
        ...args,
      ];
      const start = performance.now();
      const { status, stderr } = spawnSync(process.execPath, command, {
        cwd: root,
        stdio: ["ignore", "ignore", "pipe"],
      });
      if (status !== 0) throw new Error(String(stderr));
      const kibibytes = Number(String(stderr).trim().split("\n").at(-1));
      return [figure((performance.now() - start) / 1000), figure(kibibytes / 1024)];
    };

    const grid = ["500", "-2.2:0.8:1000", "-1.5:1.5:1000"];
    const rows = ["png", "svg"].map((format) => [
      `Mandelbrot set, 1,000 by 1,000, to ${format.toUpperCase()}`,
      ...measure(...grid, "--plot", at(`set.${format}`)),
    ]);
    const block = Array.from({ length: rowsPerBlock }, (_, row) => `${row / 4000},${(row % 97) / 50}\n`).join("");
    for (const count of [1e6, 1e7]) {
      writeFileSync(at("points.csv"), "x1,x2\n");
      for (let done = 0; done < count; done += rowsPerBlock) appendFileSync(at("points.csv"), block);
      rows.push([
        `\`--input\` of ${count.toLocaleString("en-US")} rows, to CSV`,
        ...measure("1", "--input", at("points.csv")),
      ]);
    }
    printTable("Tables and pictures", ["Command", "Seconds", "Peak MiB"], rows);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
