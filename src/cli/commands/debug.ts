import { createRequire } from "node:module";
import { join } from "node:path";

export function debug(): void {
  // The adapter is a bundle of its own. See scripts/build-editors.js.
  const path = join(import.meta.dirname, "../debug/adapter.cjs");
  const { start }: typeof import("../debug/main.js") = createRequire(path)(path);
  start();
}
