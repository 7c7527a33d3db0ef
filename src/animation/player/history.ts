// What one entity has done in a film, in words.
import type { Cue, EntityCue, Film, UnitRole } from "../film.js";
import { stateText } from "./palette.js";
import { clockText, doingText } from "./wording.js";

export interface Episode {
  readonly time: number;
  /** Whether it had begun by `time`, in a part of the run that the film does not hold. */
  readonly isOlder: boolean;
  readonly text: string;
  readonly type: number;
  readonly line: number | undefined;
}

/** In these states a unit serves nobody, whether it has room or not. */
const absences = ["down", "offSchedule", "setup"];
const maxUnitsNamed = 2;

export function historyOf(film: Film, id: number): Episode[] {
  const { cast, cues, closing = [] } = film;
  const places = new Roster(
    cast.locations.map(({ name }) => name),
    cast.units,
  );
  const resources = new Roster(cast.resources, cast.resourceUnits);
  const episodes: Episode[] = [];
  let present: EntityCue | undefined;

  function add(episode: Episode): void {
    const last = episodes.at(-1);
    const isSame = episode.text === last?.text && episode.type === last.type && episode.line === last.line;
    if (!isSame || episode.isOlder) episodes.push(episode);
  }

  function tell(cue: EntityCue, time: number, isOlder: boolean): void {
    const reasons = [...places.absentOf(cue.wantsPlaces), ...resources.absentOf(cue.wantsResources)];
    const text = doingText(film, cue) + (reasons.length > 0 ? ` (${reasons.join(", ")})` : "");
    add({ time, isOlder, text, type: cue.type, line: cue.line });
  }

  function play(reel: readonly Cue[]): void {
    /** Units are looked at when an instant is over, so that a state that takes no time leaves no trace. */
    let hasAbsenceChanged = false;
    for (const [index, cue] of reel.entries()) {
      if (cue.kind === "unit" || cue.kind === "resource") {
        if ((cue.kind === "unit" ? places : resources).note(cue.index, cue.state)) hasAbsenceChanged = true;
      } else if (cue.kind === "entity" && cue.id === id) {
        // Of four parts that are loaded at one instant, only the last count is of any interest.
        if (present && isSupersededBy(present, cue) && episodes.at(-1)?.time === cue.time) episodes.pop();
        present = cue;
        tell(cue, cue.time, cue.isOlder === true);
      } else if (cue.kind === "gone" && cue.id === id) {
        add({ time: cue.time, isOlder: false, text: "has left the model", type: present?.type ?? 0, line: undefined });
        present = undefined;
      }
      if (!hasAbsenceChanged || reel[index + 1]?.time === cue.time) continue;
      hasAbsenceChanged = false;
      if (present) tell(present, cue.time, false);
    }
  }

  play(cues);
  if (closing.length === 0) return episodes;
  const survivor = present;
  present = undefined;
  play(closing);
  if (survivor && !present && !film.isClosingCrowded) {
    add({ time: film.length, isOlder: true, text: "has left the model", type: survivor.type, line: undefined });
  }
  return episodes;
}

function isSupersededBy(earlier: EntityCue, later: EntityCue): boolean {
  const keys = ["time", "type", "unit", "doing", "isOlder"] as const;
  return keys.every((key) => earlier[key] === later[key]);
}

export function whenText({ time, isOlder }: Episode): string {
  return `${isOlder ? "since before " : ""}${clockText(time)}`;
}

/** Which units of the locations, or of the resources, are out of service. */
class Roster {
  readonly #names: readonly string[];
  readonly #roles: readonly UnitRole[];
  readonly #unitsByGroup: number[][];
  readonly #absences: (string | undefined)[] = [];

  constructor(names: readonly string[], roles: readonly UnitRole[]) {
    this.#names = names;
    this.#roles = roles;
    this.#unitsByGroup = names.map(() => []);
    for (const [unit, { group }] of roles.entries()) this.#unitsByGroup[group]?.push(unit);
  }

  /** Returns true if that is news. */
  note(unit: number, state: string): boolean {
    const before = this.#absences[unit];
    this.#absences[unit] = absences.includes(state) ? state : undefined;
    return this.#absences[unit] !== before;
  }

  /** Such as "Mill is down", or "Fitter.2 is off schedule". */
  absentOf(groups: readonly number[] = []): string[] {
    return groups.flatMap((group) => absences.flatMap((absence) => this.#inState(group, absence)));
  }

  #inState(group: number, absence: string): string | [] {
    const units = this.#unitsByGroup[group] ?? [];
    const absent = units.filter((unit) => this.#absences[unit] === absence);
    if (absent.length === 0) return [];
    const state = absence === "setup" ? "in setup" : stateText(absence);
    if (absent.length === units.length) return `${this.#names[group]} is ${state}`;
    if (absent.length > maxUnitsNamed) return `${absent.length} units of ${this.#names[group]} are ${state}`;
    return `${absent.map((unit) => this.#roles[unit]?.name).join(" and ")} ${absent.length > 1 ? "are" : "is"} ${state}`;
  }
}
