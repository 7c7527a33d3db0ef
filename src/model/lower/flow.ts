// Lowers arrivals, and process records to journeys: the logic, the claim on a destination, the move and the arrival.
import { addTo, type DeclarationOf, type Element } from "../check/elements.js";
import { type Arrangement, type Branch, isUnending } from "../check/flow.js";
import * as ir from "../ir.js";
import { call, finish, perform, sim, site, suspend, task } from "../ir.js";
import type { LineRow } from "../runtime/features/routing/blocks.js";
import { nextRecord } from "../runtime/plant/records.js";
import type { Place } from "../syntax/token.js";
import type { Expression, RoutingBlock, RoutingLine, Rule } from "../syntax/tree.js";
import { docksFor, finishTravel } from "./entities.js";
import { type ExpressionLowering, isWhole } from "./expressions.js";
import type { Routines } from "./logic.js";
import type { Held } from "./slots.js";

type Parts = ir.Journey["parts"];

interface RecordEntry {
  readonly node: DeclarationOf<"process" | "preemption">;
  readonly slot: ir.Slot<ir.Gives<"addProcess">>;
  /** Its place among the process and preemption records, from 1. */
  readonly number: number;
  /** None for ALL. */
  readonly entity: Element<"entity"> | undefined;
  readonly place: Element<"location"> | undefined;
}

interface Line {
  readonly slot: ir.Slot<ir.Gives<"addLine">>;
  readonly definition: ir.Statement;
  /** None for EXIT. */
  readonly destination: ir.Expression<Held["location"]> | undefined;
  readonly priority: ir.Numeric;
  /** Whether the priority is the same for every entity. */
  readonly hasFixedPriority: boolean;
  readonly test: Expression | undefined;
  readonly fallbacks: readonly Line[];
  readonly dependents: readonly Line[];
  /** What an entity does once it has been given this line. */
  readonly journey: Parts;
  readonly span: Place;
}

interface Block {
  readonly node: RoutingBlock;
  readonly slot: ir.Slot<ir.Gives<"addBlock">>;
  readonly rule: Rule;
  /** The main lines. */
  readonly lines: readonly Line[];
  /** The AFTER line, which is the last. */
  readonly after?: Line | undefined;
}

export class FlowLowering {
  readonly journeys: ir.Journey[] = [];
  readonly #records: readonly RecordEntry[];
  readonly #byLocation = new Map<Element, RecordEntry[]>();

  constructor(
    private readonly values: ExpressionLowering,
    private readonly routines: Routines,
  ) {
    const { elements, bindings } = values.model;
    this.#records = elements.all("process", "preemption").map((node, index) => ({
      node,
      slot: ir.slot("record"),
      number: index + 1,
      entity: bindings.of(node.entity, "entity"),
      place: bindings.of(node.location, "location"),
    }));
    for (const entry of this.#records) {
      if (entry.node.kind === "preemption") continue;
      for (const place of entry.place ? [entry.place] : elements.table("location"))
        addTo(this.#byLocation, place, entry);
    }
  }

  /** Every record is defined before any routing, which names the record that comes next. */
  records(): ir.Body {
    const lowered = this.#records.map((entry) => this.#record(entry));
    return [...lowered.map(({ definition }) => definition), ...lowered.flatMap(({ tables }) => tables)];
  }

  arrival(node: DeclarationOf<"arrival">, agenda: ir.Slot<ir.Gives<"arrivalAgenda">> | undefined): ir.Statement {
    const { values } = this;
    const { slots, model } = values;
    const { every, occurrences, span } = node;
    const [type, location] = [
      model.bindings.known(node.entity, "entity"),
      model.bindings.known(node.location, "location"),
    ];
    const quantity = values.number(node.quantity, 1);
    const row = {
      entity: slots.of(type),
      location: slots.of(location),
      record: this.#next(location, type),
      quantity: node.quantity?.kind === "infinite" ? undefined : isWhole(quantity) ? quantity : ir.field(quantity),
      first: ir.field(values.time(node.firstMoment ?? node.first)),
      occurrences: isUnending(node) ? undefined : ir.field(values.number(occurrences, 1)),
      every: ir.field(values.time(every)),
      logic: node.body && this.routines.addLogic(node.body, "arrival", span),
      site: site(span),
    } satisfies ir.Plain<ir.Takes<"addArrival">[1]>;
    if (!node.cycle) return perform.addArrival(sim, row, agenda);
    const cycleRow: ir.Plain<ir.Takes<"addCycleArrival">[1]> = {
      ...row,
      quantity: ir.field(quantity),
      every: every && row.every,
      cycle: slots.named(node.cycle, "cycle"),
      stream: ir.field(values.number(node.stream, 1)),
      isOnceByDefault: every || occurrences ? undefined : true,
    };
    return perform.addCycleArrival(sim, cycleRow, agenda);
  }

  /** The record after `current` for an entity at a location. If its `type` is not known, that must make no difference. */
  #next(location: Element, type: Element | undefined, current?: RecordEntry): RecordEntry["slot"] | undefined {
    const entries = this.#byLocation.get(location) ?? [];
    if (type) return nextRecord(entries, type, current)?.slot;
    const first = entries.find(({ number }) => number > (current?.number ?? 0)) ?? entries[0];
    return first?.entity ? undefined : first?.slot;
  }

  #record(entry: RecordEntry): { definition: ir.Statement; tables: ir.Body } {
    const { slots, model } = this.values;
    const { node, slot, number, entity, place } = entry;
    const { body, span } = node;
    const own = node.blocks.map((block) => ({ node: block, slot: ir.slot<ir.Gives<"addBlock">>("block") }));
    const simple = new Map(own.filter((it) => sendsOnlyOriginal(it.node)).map((it) => [it.node.number, it.slot]));
    const row: ir.Plain<ir.Takes<"addProcess">[1]> = {
      number,
      entity: entity && slots.of(entity),
      location: place && slots.of(place),
      hasRouting: own.length > 0,
      site: site(span),
    };
    const isProcess = node.kind === "process";
    const logic = body.length > 0 ? ([body, "operation", span, simple] as const) : undefined;
    // A victim's logic interrupts a journey, which must stay where it is meanwhile. So it is no part of one.
    const value = isProcess
      ? call.addProcess(sim, row)
      : call.addPreemption(sim, row, logic && this.routines.addLogic(...logic));
    const start: Parts = isProcess
      ? [[perform.countRecord(task)], ...(logic ? [this.routines.part(...logic)] : [])]
      : [];
    const routesItself = model.facts.routing.has(body);
    const routesLast = isProcess && own.length > 0 && !routesItself;
    const mark = routesLast ? this.#mark(entry, (node.blocks[0] as RoutingBlock).span) : [];
    const blocks = own.map((block) => this.#block(block.node, block.slot, entry));
    const stays = blocks.every(({ rule }) => rule === "cont");
    const travel = routesLast ? finishTravel(model.elements, place, span, { stays }) : [];
    const [only] = routesLast && blocks.length === 1 && simple.size === 1 ? blocks : [];
    const { tables, parts } = only ? this.#onlyBlock(only) : this.#allBlocks(blocks, slot, routesItself);
    this.journeys.push({ owner: slot, parts: [...start, mark, travel, ...parts], place: span });
    return { definition: ir.define(slot, value), tables };
  }

  #mark({ node }: RecordEntry, step: Place): ir.Body {
    return this.routines.probes?.mark(node.span, step) ?? [];
  }

  /** The logic may go on after the entity has left, so a stand-in runs it. */
  #allBlocks(
    blocks: readonly Block[],
    record: RecordEntry["slot"],
    routesItself: boolean,
  ): { tables: ir.Body; parts: Parts } {
    if (blocks.length === 0) return { tables: [], parts: [[finish(call.passOn(task))]] };
    const all = blocks.map(({ slot }) => slot);
    return {
      tables: [...blocks.flatMap((block) => this.#defineBlock(block)), perform.setBlocks(sim, record, all)],
      parts: [routesItself ? [] : [suspend("steps", call.routeAll(task))], [finish(call.endRecord(task))]],
    };
  }

  /** With one line and no rule there is nothing to decide, so the whole visit is one journey. */
  #onlyBlock(block: Block): { tables: ir.Body; parts: Parts } {
    const [line, other] = block.lines;
    if (!line || other || line.fallbacks.length > 0 || block.after || block.rule !== "first") {
      const claim = suspend("ifTrue", call.claimRoute(task, block.slot));
      return { tables: this.#defineBlock(block), parts: [[claim, finish(call.setOut(task))]] };
    }
    const { destination } = line;
    const leg = call.legOf(line.slot, line.priority, destination);
    const fixed =
      line.hasFixedPriority && (destination?.kind ?? "slot") === "slot" && ir.slot<ir.Gives<"legOf">>("leg");
    const claim = call[destination ? "claimPlace" : "claimExit"](task, fixed || leg, site(block.node.span));
    return {
      tables: [line.definition, ...(fixed ? [ir.define(fixed, leg)] : [])],
      parts: [[suspend("ifTrue", claim)], ...line.journey],
    };
  }

  #block(node: RoutingBlock, slot: Block["slot"], record: RecordEntry): Block {
    const { rule, branches } = this.values.model.routings.get(node) as Arrangement;
    const lines = branches.map((branch) => this.#line(branch, rule, record));
    const last = node.lines.at(-1);
    return { node, slot, rule, lines, after: last?.after && this.#line(alone(last), "first", record) };
  }

  /** `rule` is the line's own, which for ALT, BACKUP and DEP is not the block's. */
  #line({ line, dependents, fallbacks }: Branch, rule: Rule, record: RecordEntry): Line {
    const { values } = this;
    const { bindings } = values.model;
    const mark = this.#mark(record, line.span);
    const move = line.move && this.routines.part(line.move, "move", line.span);
    const [type, to] = [bindings.of(line.output, "entity"), bindings.named(line.destination)];
    const [slot, output] = [ir.slot<ir.Gives<"addLine">>("line"), type && values.slots.of(type)];
    const priority = values.number(line.priority);
    const own = line.rule?.kind;
    const row = call.addLine({
      output,
      next: to && this.#next(to, type ?? record.entity, record),
      fallback: own === "alt" || own === "backup" ? own : undefined,
      site: site(line.span),
    });
    const naming = output && type !== record.entity ? [perform.becomeOutput(task, output)] : [];
    const trip = move && rule !== "cont" ? [[perform.forgetMoves(task), perform.beginMove(task)], move] : [];
    return {
      slot,
      definition: ir.define(slot, row),
      destination: line.destination && values.element(line.destination, "location"),
      priority: isWhole(priority) ? priority : call.toPriority(priority, site(line.span)),
      hasFixedPriority: !line.priority || bindings.constant(line.priority) !== undefined,
      test: line.rule?.test,
      fallbacks: fallbacks.map((branch) => this.#line(branch, "first", record)),
      dependents: dependents.map((dependent) => this.#line(alone(dependent), "first", record)),
      journey: [mark, naming, ...trip, [finish(lastStep(line, rule))]],
      span: line.span,
    };
  }

  /** Its lines get journeys of their own, since only the run can tell which one is taken. */
  #defineBlock(block: Block): ir.Body {
    const { values } = this;
    const { node, slot, rule, lines, after } = block;
    const all = lines.flatMap((line) => [line, ...line.fallbacks]).concat(after ?? []);
    for (const line of all) this.journeys.push({ owner: line.slot, parts: line.journey, place: line.span });
    // A DEP line is run as a new block of its own.
    const dependent = { ...node, isNew: true, quantity: undefined };
    const blockOf = (line: Line): Block => ({ node: dependent, slot: ir.slot("block"), rule: "first", lines: [line] });
    const pairs = all.filter((line) => line.dependents[0]).map((line) => [line, line.dependents.map(blockOf)] as const);
    const quantity = values.number(node.quantity, 1);
    const value = call.addBlock({
      number: node.number,
      lines: lines.map((line) => this.#rowOf(line)),
      opening:
        rule === "if" || rule === "probability"
          ? ir.reference(rule === "if" ? "firstTrueLine" : "drawLine")
          : undefined,
      chooser: this.#chooserOf(block),
      stays: rule === "cont" || undefined,
      isNew: node.isNew || undefined,
      quantity: quantity.kind === "literal" && quantity.value === 1 ? undefined : ir.field(quantity),
      dependents: pairs[0] && pairs.map(([line, blocks]) => [line.slot, blocks.map((own) => own.slot)] as const),
      onWait: after && call.leaveAfter(ir.field(values.time(node.lines.at(-1)?.after)), this.#rowOf(after)),
      site: site(node.span),
    });
    return [
      ...all.map(({ definition }) => definition),
      ...pairs.flatMap(([, blocks]) => blocks.flatMap((own) => this.#defineBlock(own))),
      ir.define(slot, value),
    ];
  }

  #rowOf({ slot, destination, priority, test, fallbacks, hasFixedPriority }: Line): ir.Plain<LineRow> {
    return {
      line: slot,
      destination: destination && (destination.kind === "slot" ? destination : ir.field(destination)),
      priority: hasFixedPriority ? priority : ir.field(priority),
      test: this.values.field(test),
      fallbacks: fallbacks[0] && fallbacks.map((line) => this.#rowOf(line)),
    };
  }

  /** A block names only the rules that it uses, and none if there is nothing to choose. */
  #chooserOf({ rule, lines }: Block): ir.Expression<ir.Gives<"chooseBy">> | undefined {
    const hasFallbacks = lines.some(({ fallbacks }) => fallbacks.length > 0);
    switch (rule) {
      case "cont":
        return undefined;
      case "first":
      case "if":
      case "probability":
        return hasFallbacks || (rule === "first" && lines[1])
          ? call.chooseBy(call.preferFirst(), hasFallbacks)
          : undefined;
      case "turn":
      case "full":
        return call.chooseBy(call.preferInTurn(rule === "full"), hasFallbacks);
      case "join":
      case "load":
      case "send":
        return call.awaitCall(docksFor(this.values.slots, rule), hasFallbacks ? call.fallbacksOnly() : undefined);
      default:
        return call.chooseBy(call[preferences[rule]](), hasFallbacks);
    }
  }
}

const preferences = {
  most: "preferRoomiest",
  random: "preferAny",
  lu: "preferLongestEmpty",
  empty: "preferEmpty",
} as const;

function alone(line: RoutingLine): Branch {
  return { line, dependents: [], fallbacks: [] };
}

function sendsOnlyOriginal({ isNew, quantity, lines }: RoutingBlock): boolean {
  const isSingle =
    !quantity || (quantity.kind === "number" && quantity.value === 1 && quantity.parameter === undefined);
  return !isNew && isSingle && lines.every(({ rule }) => rule?.kind !== "dep");
}

function lastStep({ destination, priority }: RoutingLine, rule: Rule): ir.Expression<boolean> {
  if (rule === "cont") return call.stay(task, priority !== undefined);
  return call[rule === "join" || rule === "load" ? "deliver" : destination ? "arrive" : "exitModel"](task);
}
