// Shows how the cost of a load depends on the number on its conveyor, and what keeping costs adds.
import { compareSizes, measuredFor } from "./crowds.js";

/** The belt stays full, and stops and restarts for every load. */
const fullBelt = (clauses) => (loads) =>
  `
  entity Box
  location Feed
  location Belt conveyor length ${loads} speed 1 ${clauses}
  arrival Box at Feed every 1
  process Box at Feed
  routing 1
    Box to Belt
  end_process
  process Box at Belt
    MOVE
    WAIT E(0.5)
  routing 1
    Box to EXIT
  end_process
  ${measuredFor(150_000, 300_000)}`;

export function benchConveyors() {
  const sizes = [10, 1000, 100_000];
  compareSizes("Loads, accumulating", sizes, fullBelt(""));
  compareSizes("Loads, not accumulating", sizes, fullBelt("nonaccumulating"));
  compareSizes("Loads, with costs", sizes, fullBelt("cost 30"));
}
