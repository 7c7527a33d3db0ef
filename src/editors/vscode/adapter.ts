// The extension's own copy of the debugger, which runs on the editor's Node.
import { start } from "../../cli/debug/main.js";

start();
