// `import text from "./file.js?types"` gives the types that a module exports, and all that they mention, as the text
// of one declaration file. Emitted declarations start from that text, so they import nothing and never fall behind.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { promisify } from "node:util";
import { build } from "rolldown";
import { dts } from "rolldown-plugin-dts";

const root = resolve(import.meta.dirname, "..");

export const tsc = (...args) =>
  promisify(execFile)(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), ...args]);

export async function declarationsAsText(entry) {
  const folder = mkdtempSync(join(tmpdir(), "mexec-types-"));
  try {
    const flags = "--ignoreConfig --declaration --emitDeclarationOnly --noCheck --strict --module nodenext".split(" ");
    await tsc(entry, ...flags, "--rootDir", root, "--outDir", folder);
    const { output } = await build({
      input: join(folder, relative(root, entry)).replace(/\.ts$/, ".d.ts"),
      // Given declarations, it does not load TypeScript. So package.json overrides the versions of that which it asks for.
      plugins: [dts({ dtsInput: true, emitDtsOnly: true, tsconfig: false })],
      // Such comments would hold the path of the folder.
      experimental: { attachDebugInfo: "none" },
      checks: { bundlerTimings: false },
      write: false,
    });
    return { text: `${output[0].code}\n` };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
