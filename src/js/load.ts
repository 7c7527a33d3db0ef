/**
 * Runs generated code, the body of a function, with `bindings` in scope, and returns what it returns.
 * This is the only place where text becomes code.
 */
export function load<Result>(code: string, bindings: Readonly<Record<string, unknown>>): Result {
  let factory: (...values: unknown[]) => Result;
  try {
    factory = new Function(...Object.keys(bindings), `"use strict";\n${code}`) as typeof factory;
  } catch (cause) {
    throw cause instanceof EvalError ? codeGenerationForbidden(cause) : cause;
  }
  return factory(...Object.values(bindings));
}

let canLoad = false;

/** Fails now, and not at some later first call, where generated code is forbidden. */
export function assertCanLoad(): void {
  if (!canLoad) canLoad = load("return true;", {});
}

function codeGenerationForbidden(cause: EvalError): Error {
  const message =
    "Compiling at run time needs `new Function`, which is forbidden here (by a Content Security Policy, or by " +
    "--disallow-code-generation-from-strings). Precompile the file with `mexec build` or a bundler plugin.";
  return Object.assign(new Error(message, { cause }), { code: "code-generation-forbidden" });
}
