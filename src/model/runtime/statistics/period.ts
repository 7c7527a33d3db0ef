import type { SavedReport } from "../results/figures.js";
import type { TimelineRecorder } from "../results/timeline.js";

/** The stretch of a replication that its figures cover. */
export class Period {
  /** When the figures were last restarted. */
  start = 0;
  /** Whether the warm-up has ended, at its time or by WARMUP. */
  isWarm = false;
  /** After the warm-up. Infinity if the model has none. */
  runLength = Infinity;
  /** How far the event loop may go: to the end of the warm-up, then to that of the run. WARMUP moves it. */
  horizon = Infinity;
  reports: SavedReport[] = [];
  timeline: TimelineRecorder | undefined = undefined;
}
