// What each thread of `mexec worker` adds to the jobs. It has no file system and no external functions to give them.
import { workerData } from "node:worker_threads";
import type { Equipment } from "../../model/studies/jobs.js";
import type { Courier } from "../../model/studies/serve.js";
import type { Relayed } from "../../model/studies/worker.js";
import { serveBatches } from "../../queue/serve.js";
import { equipToShow, type Note, type Showing } from "./showing.js";
import { tables } from "./table-files.js";

export interface Wishes {
  /** From `mexec simulate`. */
  readonly showing?: Showing | undefined;
  /** From `mexec/queue`, for the option `onOutput`. */
  readonly relaysOutput?: boolean;
}

serveBatches<Wishes, Note | Relayed>({
  tables,
  currentJob: workerData,
  equip({ showing, relaysOutput }, courier): Equipment {
    // Questions and rows of events would wait for an answer, which nobody is here to give.
    if (showing) return equipToShow({ ...showing, canPrompt: false, events: undefined }, courier as Courier<Note>);
    return { host: { onOutput: relaysOutput ? (text, details) => courier.tell({ text, details }) : undefined } };
  },
});
