// The module of `--externals`, on a thread that runs a model.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { messageOf } from "../../model/runtime/kernel/fault.js";
import type { Host } from "../../model/runtime/kernel/host.js";
import { SettingError } from "../../model/runtime/run/errors.js";

/** This is a CommonJS bundle; `require` takes ES modules too. */
export function loadExternals(path: string): Host["externals"] {
  try {
    const exported = createRequire(resolve(path))(resolve(path));
    return { ...exported.default, ...exported };
  } catch (error) {
    throw new SettingError("unloadable-externals", `cannot load ${path}: ${messageOf(error).split("\n")[0]}`);
  }
}

/** A thread's own streams wait for its event loop, which would put what the module logs out of order, or lose it. */
export function redirect(stream: NodeJS.WriteStream, write: (text: string) => void): void {
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
    write(Buffer.from(chunk).toString());
    const onWritten = rest.at(-1);
    if (typeof onWritten === "function") onWritten();
    return true;
  };
}
