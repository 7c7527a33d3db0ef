/** The options of a property that tries `count` cases. MEXEC_SEED and MEXEC_SCALE make it a different or a longer search. */
export function search(count: number) {
  return {
    seed: Number(process.env.MEXEC_SEED ?? 1),
    numRuns: Math.ceil(count * Number(process.env.MEXEC_SCALE ?? 1)),
    // Shrinking a program can take minutes.
    endOnFailure: process.env.MEXEC_SHRINK === undefined,
  };
}
