// The errors of a running macro. Emitted modules carry the ones they use, so the wording is short.

/** A place in a macro file, and the macro that is running or being called there. */
export interface Site {
  /** Empty where a statement itself fails. */
  readonly macro: string;
  readonly filename: string;
  readonly line: number;
  readonly column: number;
}

/** An error thrown by a running macro. Its message is `file:line:column: reason`. */
export interface MacroError extends Error, Site {
  readonly name: "MacroError";
  readonly code:
    | "invalid-stop"
    | "invalid-argument"
    | "missing-argument"
    | "precision-unsupported"
    | "diverged"
    | "iteration-limit"
    | "recursion-too-deep"
    | "length-mismatch"
    | "bad-index"
    | "bad-range"
    | "bad-size"
    | "contract"
    | "sequence-too-long";
  readonly reason: string;
  /** For `iteration-limit` and `diverged`: the state when a loop that had begun was given up. */
  readonly state?: number;
  /** For `contract`: the arguments of the call, after the stop. */
  readonly args?: readonly (number | ArrayLike<number>)[];
  /** From `map`: the index of the first element that failed. */
  readonly element?: number;
}

export function fault(site: Site, code: MacroError["code"], text: string, details?: Partial<MacroError>): MacroError {
  const reason = site.macro ? `${site.macro}: ${text}` : text;
  const error = new Error(`${site.filename}:${site.line}:${site.column}: ${reason}`);
  return Object.assign(error, details, site, { name: "MacroError" as const, code, reason });
}

export function describe(value: unknown): string {
  return typeof value === "number" || value === undefined || value === null ? `${value}` : `of type ${typeof value}`;
}

export function argumentLabel(position: number, name?: string): string {
  return name ? `argument $${position} (${name})` : `argument $${position}`;
}

export function invalidArgument(site: Site, position: number, value: unknown, name?: string): MacroError {
  const argument = argumentLabel(position, name);
  return value === undefined
    ? fault(site, "missing-argument", `${argument} is missing`)
    : fault(site, "invalid-argument", `${argument} must be a number, but it is ${describe(value)}`);
}

export function precisionWithDownCounter(site: Site): MacroError {
  return fault(site, "precision-unsupported", "it reads a % counter, so it needs a count and not a precision");
}

export function precisionWithoutTerm(site: Site): MacroError {
  return fault(site, "precision-unsupported", "a recursion needs a term clause to run to a precision");
}

export function precisionWithStillState(site: Site): MacroError {
  return fault(
    site,
    "precision-unsupported",
    "its loop only assigns variables, so it needs a term clause to run to a precision",
  );
}

export function diverged(site: Site, iteration: number, state?: number): MacroError {
  const text = `diverged: the stopping test is NaN at iteration ${iteration}`;
  return fault(site, "diverged", text, state === undefined ? {} : { state });
}

export function iterationLimit(site: Site, limit: number, state?: number): MacroError {
  const text = `needs more than the limit of ${limit} iterations (maxIterations)`;
  return state === undefined
    ? fault(site, "iteration-limit", text)
    : fault(site, "iteration-limit", `${text}; the last state was ${state}`, { state });
}

export function badRange(site: Site, from: number, to: number): MacroError {
  return fault(site, "bad-range", `a range cannot go from ${from} to ${to}: its ends must be between -2^53 and 2^53`);
}

/** `details` are the names of the arguments, and then their values. */
export function brokenContract(site: Site, text: string, ...details: unknown[]): MacroError {
  const args = details.splice(details.length / 2) as NonNullable<MacroError["args"]>;
  const show = (value: number | ArrayLike<number>): string => {
    if (typeof value === "number") return describe(value);
    const start = Array.from({ length: Math.min(value.length, 6) }, (_, index) => describe(value[index]));
    return `[${start.join(", ")}${value.length > start.length ? ", ..." : ""}]`;
  };
  const given = args.map((value, index) => `${details[index]} = ${show(value)}`).join(", ");
  return fault(site, "contract", given ? `${text} (${given})` : text, { args });
}
