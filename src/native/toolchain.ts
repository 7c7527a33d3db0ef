// The system's C compiler.
// Node's modules are fetched and not imported, since a pool's threads are sent this folder as a script.

/** Why there are no native kernels, in words for the user. */
export class NativeUnavailable extends Error {}

export interface Toolchain {
  /** As the user would name it. */
  readonly name: string;
  /** The doubles in the processor's widest vector. */
  readonly lanes: number;
  /** All that decides what it makes of a text: its command, its version, and the features of the processor. */
  readonly identity: string;
  /** @throws {NativeUnavailable} */
  build(text: string, output: string): void;
}

/** No fused or reordered arithmetic, so that each operation rounds as JavaScript's does. */
const exactFlags = ["-O2", "-ffp-contract=off", "-fno-fast-math", "-fno-math-errno"];
const longestBuild = 60_000;

/** Whether it comes from the compiler, the disk or the loader, and not from a mistake of ours. */
export function isFromSystem(error: unknown): error is Error {
  return error instanceof NativeUnavailable || (error instanceof Error && "code" in error);
}

/** By the compiler's name. Each is asked only once. */
const found = new Map<string, Toolchain | NativeUnavailable>();

/** `$CC`, or else `cc`. @throws {NativeUnavailable} */
export function systemToolchain(): Toolchain {
  const name = process.env.CC?.trim() || "cc";
  try {
    if (!found.has(name)) found.set(name, toolchainNamed(name));
  } catch (error) {
    if (!(error instanceof NativeUnavailable)) throw error;
    found.set(name, error);
  }
  const outcome = found.get(name) as Toolchain | NativeUnavailable;
  if (outcome instanceof NativeUnavailable) throw outcome;
  return outcome;
}

function toolchainNamed(name: string): Toolchain {
  const { arch, platform } = process;
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  if (!["linux", "darwin"].includes(platform) || !["x64", "arm64"].includes(arch)) {
    throw new NativeUnavailable(`they need Linux or macOS on x64 or arm64, and this is ${platform} on ${arch}`);
  }
  const [program, ...given] = name.split(/\s+/) as [string, ...string[]];
  const flags = [...given, ...exactFlags, ...(arch === "x64" ? ["-march=native"] : [])];
  const run = (args: readonly string[], input: string): string => {
    const options = { input, encoding: "utf8", timeout: longestBuild, killSignal: "SIGKILL" } as const;
    const { status, stdout, stderr, error } = spawnSync(program, [...flags, "-x", "c", "-", ...args], options);
    if (status === 0) return stdout;
    const { code } = (error ?? {}) as NodeJS.ErrnoException;
    if (code === "ENOENT") throw new NativeUnavailable(`there is no C compiler "${program}"; install one, or set CC`);
    if (code === "ETIMEDOUT") throw new NativeUnavailable(`"${name}" took over ${longestBuild / 1000} seconds`);
    const lines = (stderr ?? "").trim().split(/\p{Cc}+/u);
    const detail = lines.find((line) => line.includes("error")) || lines[0] || (status ? `status ${status}` : code);
    throw new NativeUnavailable(`"${name}" failed: ${detail ?? "it was stopped"}`);
  };

  const macros = run(["-E", "-dM"], "").split("\n").sort().join("\n");
  const defines = (macro: string): boolean => macros.includes(`#define ${macro} `);
  if (!defines("__GNUC__")) throw new NativeUnavailable(`"${name}" is not a compiler like gcc or clang`);
  // gcc would join the small steps of `inSmallSteps` again.
  const tuning = defines("__clang__") ? [] : ["-fno-tree-ter"];
  const linking = ["-shared", "-fPIC", "-w", ...(platform === "darwin" ? ["-undefined", "dynamic_lookup"] : ["-lm"])];
  return {
    name,
    lanes: defines("__AVX512F__") ? 8 : defines("__AVX2__") ? 4 : 2,
    identity: [program, ...flags, macros].join("\n"),
    build: (text, output) => void run([...tuning, ...linking, "-o", output], text),
  };
}
