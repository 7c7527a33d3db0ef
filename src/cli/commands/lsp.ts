import { createRequire } from "node:module";
import { join } from "node:path";

export function lsp({ strict = false }: { strict?: boolean }): void {
  // The server is a bundle of its own. See scripts/build-editors.js.
  const path = join(import.meta.dirname, "../lsp/server.cjs");
  const { start }: typeof import("../../lsp/main.js") = createRequire(path)(path);
  start({ strict });
}
