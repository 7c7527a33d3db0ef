// A recording of one replication. Each cue gives the whole state of one subject from its time on. Times are in the
// model's unit, and subjects are known by their index in the cast.
import type { Diagrams, Sketch } from "../model/drawing.js";
import type { Doing } from "../model/events/listen.js";

export const maxCues = 200_000;
/** A film that is full still gets the moment of a deadlock or a fault, with up to this many entities. */
export const maxClosingEntities = 50_000;

export type Motion = { readonly start: number; readonly end: number } & (
  | { readonly along: "route"; readonly from: number; readonly to: number }
  | { readonly along: "segment"; readonly network: string; readonly from: string; readonly to: string }
  | { readonly along: "lane"; readonly from: number; readonly to: number; readonly size: number }
);

export interface EntityCue {
  readonly kind: "entity";
  readonly time: number;
  readonly id: number;
  readonly type: number;
  /** The unit of a location that it is at or bound for, or `outside`. */
  readonly unit: number;
  /** The age of its claim on a place there. 0 if it has none. */
  readonly seat: number;
  readonly doing: Doing;
  readonly line: number;
  readonly waitsFor: string | undefined;
  /** The locations and the resources that the wait is for. */
  readonly wantsPlaces: readonly number[] | undefined;
  readonly wantsResources: readonly number[] | undefined;
  /** The entity that it is inside. */
  readonly inside: number | undefined;
  /** Units of resources. */
  readonly holds: readonly number[] | undefined;
  readonly motion: Motion | undefined;
  /** It was already so when the film began, or came back for its closing. */
  readonly isOlder?: true;
}

export interface ResourceCue {
  readonly kind: "resource";
  readonly time: number;
  readonly index: number;
  readonly state: string;
  readonly motion: Motion | undefined;
}

export type Cue =
  | EntityCue
  | ResourceCue
  | { readonly kind: "gone"; readonly time: number; readonly id: number }
  | { readonly kind: "unit"; readonly time: number; readonly index: number; readonly state: string }
  | { readonly kind: "variable"; readonly time: number; readonly index: number; readonly value: number };

/** `group` is the index of its location or resource. */
export interface UnitRole {
  readonly name: string;
  readonly group: number;
}

export interface Cast {
  readonly types: readonly string[];
  /** `peak` is the most entities that it holds in the film. */
  readonly locations: readonly { readonly name: string; readonly capacity: number | undefined; peak: number }[];
  readonly units: readonly UnitRole[];
  readonly resources: readonly string[];
  readonly resourceUnits: readonly UnitRole[];
  readonly variables: readonly string[];
}

/** A deadlock, or the fault that has ended the run. */
export interface Trouble {
  readonly message: string;
  /** When the deadlock formed, or the fault happened. */
  readonly time: number;
  /** The entities that it began with. There are none if it began with vehicles or a downtime. */
  readonly causes: readonly number[];
  /** All who are stuck when the run ends, the causes first. */
  readonly entities: readonly number[];
}

export interface Film {
  readonly timeUnit: string;
  /** The moment of clock 0, and the length of the unit of time, in milliseconds. */
  readonly calendar: { readonly moment: number; readonly isDated: boolean; readonly unit: number };
  readonly cast: Cast;
  /** In order of time. */
  readonly cues: readonly Cue[];
  readonly start: number;
  readonly end: number;
  /** When the run ended. */
  readonly length: number;
  /** Whether it ends because it reached `maxCues`. */
  readonly isFull: boolean;
  readonly trouble: Trouble | undefined;
  /** Everything as it stands at `length`, if the cues stop short of the trouble. */
  readonly closing: readonly Cue[] | undefined;
  /** Whether that leaves out the entities beyond `maxClosingEntities`. */
  readonly isClosingCrowded: boolean;
}

/** All that a player needs. */
export interface Show extends Pick<Sketch, "homes" | "keepsHours"> {
  readonly film: Film;
  readonly diagrams: Diagrams;
  /** The lines of the source that the film refers to. */
  readonly lines: Readonly<Record<number, string>>;
}
