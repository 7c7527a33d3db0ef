// Says what warnings and faults mean, to a reader who cannot look into the model.
import { plural } from "../../model/report/format.js";
import { growthWarnings } from "../../model/report/run-length.js";
import { distinctWarnings } from "../../model/report/warnings.js";
import { SettingError, type SimulationError } from "../../model/runtime/run/errors.js";
import type { ScenarioResult } from "../../model/runtime/study/results.js";
import { CompileError } from "../../source/diagnostic.js";
import type { Alternative, Trouble } from "../protocol.js";
import { spoken } from "../publication.js";

const unreliable = "Its figures leave out the work that never finished, so do not rely on them.";
const askAuthor = "Pass the details on to whoever made this page.";

/** By the code of the warning. */
const meanings: Readonly<Record<string, string>> = {
  deadlock: `the system jammed. Some of the work waits for something that will never come. ${unreliable}`,
  standstill: `some of the work stood still for more than half of the run. ${unreliable}`,
  leftovers: "some of the work was left over at the end, waiting to be put together with more that never came.",
  "short-run": "the run ended during its warm-up, so the figures include the empty start. Choose a longer run.",
  "single-cycle": "the pattern of arrivals ended long before the run did, so the figures include idle time.",
  "off-shift-cost": "much of a cost arose outside working hours, when the place still charges its rate.",
  "unobserved-period":
    "many who came in the last periods were still waiting at the end. A figure such as the worst hour leaves them out, and may look too good.",
  "doubtful-data": `some of the model's data may have been misread. ${askAuthor}`,
};

const growing =
  "work comes in faster than it is done, or the run is too short to settle. A longer run would have longer waits.";

/** An animation shows these. */
const visibleCodes = ["deadlock", "standstill", "leftovers"];

export function warningsIn(results: readonly ScenarioResult[]): Trouble[] {
  const troubles = results.flatMap((result, alternative) => {
    const { scenario, replications } = result;
    const warnings = distinctWarnings([result]).map(({ code, message }) => {
      const affected = replications.filter(({ warnings }) => warnings.some((warning) => warning.code === code));
      const isAll = affected.length === replications.length;
      const extent = isAll ? "" : `in ${affected.length} of ${plural(replications.length, "replication")}, `;
      const run = visibleCodes.includes(code) ? { alternative, replication: affected[0]?.replication ?? 1 } : undefined;
      const meaning = meanings[code] ?? `the model gave a warning that may bear on its figures. ${askAuthor}`;
      return { scenario, meaning: extent + meaning, detail: message, run };
    });
    // Behind a jam, work piles up however slowly it comes.
    const growth = warnings.some(({ run }) => run) ? [] : growthWarnings([result]);
    return [...warnings, ...growth.map((detail) => ({ scenario, meaning: growing, detail, run: undefined }))];
  });
  // A doubt about a table is the same in every scenario, and is told once.
  const isAlike = (one: Trouble, other: Trouble): boolean =>
    !one.run && one.meaning === other.meaning && one.detail === other.detail;
  return troubles.flatMap((trouble) => {
    const alike = troubles.filter((other) => other === trouble || isAlike(trouble, other));
    if (alike[0] !== trouble) return [];
    const { meaning, detail, run } = trouble;
    return { meaning: `${alike.map(({ scenario }) => scenario).join(", ")}: ${meaning}`, detail, run };
  });
}

/** For the faults whose own message speaks of flags. An animation would show nothing of them. */
const causes: Readonly<Record<string, string>> = {
  "too-many-entities": "Work piled up far faster than it was done. Try other settings, or a shorter run.",
  "endless-run": "The model does not end by itself. Enter a run length, under “Replications, seed and length”.",
};

/** `place` is that of the alternative in the request. */
export function faultIn({ label, changes }: Alternative, place: number, fault: SimulationError): Trouble {
  const { code, reason, message: detail, replication } = fault;
  const opening = `${label}: the simulation failed in replication ${replication}, so there are no results.`;
  if (causes[code]) return { meaning: `${opening} ${causes[code]}`, detail };
  // The circumstances in brackets are for the author.
  const cause = reason.replace(/ \(clock .*\)$/s, "");
  const advice = changes[0] ? "Try other settings, or pass the details on to whoever made this page." : askAuthor;
  return { meaning: `${opening} ${cause} ${advice}`, detail, run: { alternative: place, replication } };
}

/** For settings with which the model cannot even start. Any other error is thrown on. */
export function refusalOf({ changes }: Alternative, error: unknown): Trouble {
  if (!(error instanceof CompileError || error instanceof SettingError)) throw error;
  const first = error instanceof CompileError ? error.diagnostics.find(({ severity }) => severity === "error") : error;
  const settings = changes.map(([name, text]) => `${spoken(name)} = ${text}`).join(", ") || "these settings";
  const detail = first === error ? "" : error.message;
  return { meaning: `The model cannot run with ${settings}. ${first?.message}`, detail };
}
