// The extension's own copy of the server, which runs on the editor's Node and so needs nothing installed.
import { start } from "../../lsp/main.js";

start({ strict: process.argv.includes("--strict") });
