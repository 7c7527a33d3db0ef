// What a model on a worker thread can reach outside itself.
import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { isListing } from "../../model/listing/detect.js";
import { messageOf } from "../../model/runtime/kernel/fault.js";
import type { Host } from "../../model/runtime/kernel/host.js";
import { SettingError } from "../../model/runtime/run/errors.js";
import { SourceFile } from "../../source/source-file.js";
import { describeFault, Failure, isLocated } from "../failure.js";
import { fileReader } from "./files.js";
import type { ModelRequest } from "./protocol.js";
import { tables } from "./table-files.js";

/** `print` takes what the external functions log. */
export function filesAndExternals({ path, externals }: ModelRequest, print: (text: string) => void): Host {
  return {
    readFile: fileReader(path),
    tables,
    externals: externals === undefined ? undefined : loadExternals(externals, print),
  };
}

/** A fault of the model as the command shows it. Any other error stays as it is. */
export function asFailure(error: unknown, { text, filename }: ModelRequest): unknown {
  if (error instanceof SettingError) return new Failure(`error: ${error.message}`);
  const message = describeFault(error, new SourceFile(text, filename));
  if (message === undefined) return error;
  const lacksLength = isLocated(error) && error.code === "endless-run" && isListing(text);
  const help = lacksLength ? '\n  help: a listing cannot hold a run length; give it with `--run "8 hr"`' : "";
  return new Failure(message + help);
}

/** This is a CommonJS bundle; `require` takes ES modules too. */
function loadExternals(path: string, print: (text: string) => void): Host["externals"] {
  // A thread's own streams wait for its event loop, which would put what the module logs out of order, or lose it.
  redirect(process.stdout, print);
  redirect(process.stderr, (text) => writeSync(2, text));
  try {
    const exported = createRequire(resolve(path))(resolve(path));
    return { ...exported.default, ...exported };
  } catch (error) {
    throw new Failure(`error: cannot load ${path}: ${messageOf(error).split("\n")[0]}`);
  }
}

function redirect(stream: NodeJS.WriteStream, write: (text: string) => void): void {
  stream.write = (chunk: string | Uint8Array) => {
    write(Buffer.from(chunk).toString());
    return true;
  };
}
