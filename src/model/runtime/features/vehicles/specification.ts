// What a model says about a resource that moves. Nodes are given by their indexes.
import type { Site } from "../../kernel/fault.js";
import type { Field, Logic } from "../../plant/actor.js";
import type { Location } from "../../plant/location.js";
import type { Resource } from "../../plant/resource.js";
import type { Network } from "../networks/network.js";
import type { HistoryRule } from "./picks.js";

/** What its units do at one node. */
export interface NodeRules {
  readonly node: number;
  readonly workSearch?: readonly Location[];
  readonly isExclusive?: boolean;
  readonly parkSearch?: readonly number[];
  readonly entry?: Logic;
  readonly exit?: Logic;
}

export interface Specification {
  readonly resource: Resource;
  readonly network: Network;
  readonly home: number;
  readonly returnsHome: boolean;
  readonly offShift?: number;
  readonly break?: number;

  readonly speed?: Field;
  /** It is evaluated for the entity that is carried. */
  readonly fullSpeed?: Field;
  readonly acceleration?: Field;
  readonly deceleration?: Field;
  readonly pick: "first" | "nearest" | HistoryRule;
  readonly servesNearest: boolean;
  readonly rules: readonly NodeRules[];
  readonly site: Site;
}
