import { importListing } from "../../model/import.js";
import { formatDiagnostic } from "../../source/diagnostic.js";
import { readSource } from "../input.js";
import { writeOut } from "../output.js";

export async function printAsModel(path: string, flags: { check: boolean }): Promise<void> {
  const { text, warnings } = importListing(await readSource(path), flags);
  for (const warning of warnings) console.error(formatDiagnostic(warning));
  await writeOut(text);
}
