// When the vector unit is worth it. Work is counted in iterations, of which JavaScript runs about a million in a millisecond.

/** Done or due in JavaScript, before a routine gets its kernel. The first kernel of a process takes as long to make. */
export const workBeforeKernel = 3_000_000;
/** Less does not repay the copying in and out. */
export const workInCall = 2000;
export const iterationsInElement = 8;
/** A call from WebAssembly to JavaScript costs as much as this many iterations save. */
export const iterationsInCallOut = 32;
/** A group costs the same however full it is. */
export const emptiestGroup = 0.5;
/** If elements finish so far apart that a smaller share of the iterations is of use, JavaScript is quicker. */
export const leastUsefulShare = 0.3;
/** The same where JavaScript has lanes, which waste nothing. */
export const leastShareBesideLanes = 0.5;
/** The shortest round of a kernel that refills its groups. */
export const fewestTurns = 12;
/** Moving an element to another group takes as long as this many of its iterations. */
export const iterationsInRefill = 10;
/** A call of the library takes JavaScript about as long as this many iterations. */
export const iterationsInFunction = 16;
/** A single call with a smaller count would notice the test of its branches. */
export const longCall = 100_000;
