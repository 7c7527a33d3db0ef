import { join } from "node:path";
import { serveEditor } from "../debug/adapter.js";

export function debug(): void {
  serveEditor(join(import.meta.dirname, "debug-worker.cjs"));
}
