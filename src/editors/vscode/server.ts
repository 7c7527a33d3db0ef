// The extension's own copy of the server, which runs on the editor's Node and so needs nothing installed.
import { serve } from "../../lsp/server.js";

serve({ strict: process.argv.includes("--strict") });
