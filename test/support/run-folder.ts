// Vitest's global set-up: a folder for what all the test files of one run share.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), "mexec-run-"));
  // The commands that tests start keep their caches here, and not in the home folder.
  process.env.MEXEC_CACHE = join(folder, "cache");
  // Nor do they send their studies to the queue of whoever runs the tests.
  delete process.env.MEXEC_QUEUE;
  project.provide("runFolder", folder);
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
}
