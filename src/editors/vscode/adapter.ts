// The extension's own copy of the debugger, which runs on the editor's Node. It is the entry of both of its threads.
import { isMainThread } from "node:worker_threads";
import { serveEditor } from "../../cli/debug/adapter.js";

if (isMainThread) serveEditor(import.meta.filename);
else void import("../../cli/debug/worker.js");
