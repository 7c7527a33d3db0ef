import { Readable } from "node:stream";
import { format } from "node:util";
import { vi } from "vitest";
import { dispatch } from "../../src/cli/dispatch.js";

/** Like `cli`, but in this process, which is far quicker. It is not for commands that start threads. */
export async function cliHere(args: string[], { cwd = process.cwd(), input = "" } = {}) {
  const written = { stdout: "", stderr: "" };
  const collect = (stream) => (chunk, done?) => {
    written[stream] += Buffer.from(chunk).toString();
    done?.();
    return true;
  };
  const spies = [
    vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([Buffer.from(input)]) as never),
    vi.spyOn(process.stdout, "write").mockImplementation(collect("stdout")),
    vi.spyOn(process.stderr, "write").mockImplementation(collect("stderr")),
    vi.spyOn(console, "log").mockImplementation((...values) => collect("stdout")(`${format(...values)}\n`)),
    vi.spyOn(console, "error").mockImplementation((...values) => collect("stderr")(`${format(...values)}\n`)),
  ];
  const home = process.cwd();
  vi.stubGlobal("PACKAGE_VERSION", "0.0.0");
  process.chdir(cwd);
  try {
    await dispatch(args);
    return { status: process.exitCode ?? 0, ...written };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    vi.unstubAllGlobals();
    for (const spy of spies) spy.mockRestore();
  }
}
