import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SourceFile } from "../../../src/source/source-file.js";
import { root } from "../../support/cli.js";

const folders = ["examples", "fixtures/editor", "fixtures/macros", "fixtures/models", "fixtures/listings"];

/** Every macro file and model that the project keeps. */
export const corpus = folders.flatMap((folder) =>
  readdirSync(join(root, folder))
    .filter((file) => /\.(hmd|sim)$/.test(file))
    .map((file) => ({
      name: `${folder}/${file}`,
      language: file.endsWith(".sim") ? "model" : "macro",
      text: new SourceFile(readFileSync(join(root, folder, file))).text,
    })),
);
