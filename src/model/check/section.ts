import { type ProblemLog, refuse } from "../../source/problem.js";
import * as ir from "../ir.js";
import type { TimeUnit } from "../runtime/kernel/time.js";
import type { Place } from "../syntax/token.js";
import type { Expression, Moment, Name, NumberType } from "../syntax/tree.js";
import type { Ability, Context } from "./contexts.js";
import type { Element, Elements } from "./elements.js";
import type { NetworkPlans } from "./networks/plan.js";
import * as problems from "./problems.js";
import type { RecordTable } from "./record-table.js";

/** What the checks of all sections of a model share. */
export interface Checking {
  readonly elements: Elements;
  /** The names of macros and parameters. */
  readonly macros: readonly string[];
  readonly timeUnit: TimeUnit;
  /** The moment of clock 0, if the model declares it. */
  readonly start: Moment | undefined;
  readonly distanceUnit: "ft" | "m";
  readonly networks: NetworkPlans;
  readonly log: ProblemLog;
  readonly sections: Section[];
  readonly routines: ir.Routine[];
  readonly records: RecordTable;
  readonly journeys: ir.Journey[];
  /** Constants that logic refers to, to be defined once the model's data, locations and resources exist. */
  readonly constants: ir.Statement[];
  /** Constants that depend on nothing, and that all logic shares, by what they are. They are defined first. */
  readonly shared: Map<string, ir.Statement & { kind: "define" }>;
  /** What a request could preempt: one element, or any of a kind. */
  readonly contested: Set<ir.Slot | "location" | "resource">;
}

/** The model's one constant for `key`, whose first word is the stem of its name. */
export function sharedConstant({ shared }: Checking, key: string, value: ir.Expression): ir.Expression {
  const definition = shared.get(key) ?? { kind: "define", slot: { stem: key.split(" ")[0] as string }, value };
  shared.set(key, definition);
  return ir.read(definition.slot);
}

export interface Local {
  readonly name: Name;
  readonly type: NumberType;
  readonly slot: ir.Slot;
}

interface CallSite {
  readonly callee: Element<"subroutine">;
  readonly name: Name;
  readonly isActivation: boolean;
}

/** What later passes need to know that a section does. */
type Trait =
  | "jumps"
  | "loops"
  | "suspends"
  | "stops"
  /** Calls on the runtime to make a move, which always notes that. */
  | "notesMoves"
  /** Asks for the contents of a unit, or of one type. */
  | "asksForContents"
  | "asksForThread"
  /** Has VARIABLE(n) = or MAPARR, which may change any variable. */
  | "assignsAnyVariable"
  /** Calls a typed subroutine as a statement. */
  | "dropsResults";

interface Condition {
  /** The data that it reads. */
  readonly watched: Set<Element>;
  /** The locals in its subscripts. */
  readonly locals: ir.Slot[];
  readonly isInSubscript: boolean;
}

/** A logic section, a field or a subroutine while it is lowered: its locals, and what the call graph needs to know. */
export class Section {
  readonly slot: ir.Slot;
  /** Undefined for a subroutine, which runs in the context of each caller. */
  readonly context: Context | undefined;
  readonly subroutine: Element<"subroutine"> | undefined;
  readonly locals = new Map<string, Local>();
  readonly temporaries: ir.Slot[] = [];
  /** The first use of each ability. */
  readonly uses = new Map<Ability, problems.Use>();
  readonly calls: CallSite[] = [];
  /** The constant block numbers that ROUTE names. */
  readonly routes: { readonly number: number; readonly span: Place }[] = [];
  /** Where its entity is, if that is always one location. */
  place: Element<"location"> | undefined = undefined;
  /** In move logic: the ends of the move. It has no destination if that is EXIT. */
  move: { readonly source: Name | undefined; readonly destination: Expression | undefined } | undefined = undefined;
  /** By number: the blocks of its record that send the entity itself and nothing else. */
  readonly simpleBlocks = new Map<number, ir.Slot>();
  /** The last of the statements that one section may not mix. */
  lastAssembly: { readonly what: string; readonly span: Place } | undefined = undefined;
  /** A GROUP without AS, and what its members do if an UNGROUP further on lets them out. */
  openGroup: { readonly gathering: ir.Expression; readonly onRelease: ir.Statement[] } | undefined = undefined;
  readonly traits = new Set<Trait>();
  /** The variables, arrays and attributes that it assigns to, and those that its WAIT UNTILs read. */
  readonly assigned = new Set<Element>();
  readonly awaited = new Set<Element>();
  /** Only while a WAIT UNTIL condition is lowered. */
  condition: Condition | undefined = undefined;
  /** For an initial value: how many variables come before it. */
  earlierVariables = Infinity;
  /** Of the variables with an initial value that it uses, the one that is declared last. */
  latestVariable: Element<"variable"> | undefined = undefined;

  constructor(
    readonly model: Checking,
    owner: Context | Element<"subroutine">,
    stem = "field",
  ) {
    this.subroutine = "kind" in owner ? owner : undefined;
    this.context = "kind" in owner ? undefined : owner;
    this.slot = this.subroutine?.slot ?? { stem };
    model.sections.push(this);
  }

  /** Notes that the construct `what` is used. For a subroutine, whether it may be is judged at each call. */
  require(ability: Ability, what: string, span: Place): void {
    const use = { ability, what, span };
    if (this.context && !this.context.abilities.has(ability)) refuse(problems.notAllowedHere(use, this.context));
    if (!this.uses.has(ability)) this.uses.set(ability, use);
  }

  /** For what a WAIT UNTIL condition cannot use, since nothing would tell when it changes. */
  forbidInCondition(what: string, span: Place): void {
    if (this.condition) refuse(problems.notAllowedInCondition(what, span));
  }

  declareLocal(name: Name, type: NumberType, stem: string): Local {
    const earlier = this.locals.get(name.key);
    if (earlier) refuse(problems.duplicateName(name, earlier.name.span));
    const local = { name, type, slot: { stem } };
    this.locals.set(name.key, local);
    return local;
  }

  /** The entity type, location or resource that a bare name stands for, if it stands for one. */
  namedElement(node: Expression): Element | undefined {
    if (node.kind !== "name" || this.locals.has(node.name.key)) return undefined;
    const element = this.model.elements.find(node.name);
    return element && ["entity", "location", "resource"].includes(element.kind) ? element : undefined;
  }

  temporary(stem: string): ir.Slot {
    const slot = { stem };
    this.temporaries.push(slot);
    return slot;
  }

  suspend(how: ir.Suspension, call: ir.Expression): Extract<ir.Statement, { kind: "suspend" }> {
    this.traits.add("suspends");
    return ir.suspend(how, call);
  }

  constant(stem: string, value: ir.Expression): ir.Expression {
    const slot = { stem };
    this.model.constants.push({ kind: "define", slot, value });
    return { kind: "slot", slot };
  }
}
