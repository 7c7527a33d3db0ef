// Describes a checked routing block to the runtime, naming only the rules that it uses.
import * as ir from "../ir.js";
import { docksFor } from "./assembly-statements.js";
import type { Block, Line } from "./routing.js";
import type { Checking } from "./section.js";

export function defineLine({ slot, output, next, fallback, span }: Line): ir.Statement {
  const row = ir.record({ output, next, fallback: fallback && ir.literal(fallback), site: ir.site(span) });
  return ir.define(slot, ir.helper("addLine", row));
}

/** Its lines get journeys of their own, since only the run can tell which one is taken. */
export function defineBlock(model: Checking, block: Block): ir.Body {
  const { slot, number, rule, lines, isNew, quantity, span } = block;
  const after = block.escape;
  const all = lines.flatMap((line) => [line, ...line.fallbacks]).concat(after?.line ?? []);
  for (const line of all) model.journeys.push({ owner: line.slot, parts: line.journey, place: line.span });
  const dependents = all.flatMap((line) => {
    const blocks = line.dependents.map((dependent) => blockOfOne(block, dependent));
    return blocks.length > 0 ? { line, blocks } : [];
  });
  const pairs = dependents.map(({ line, blocks }) =>
    ir.list([ir.read(line.slot), ir.list(blocks.map((own) => ir.read(own.slot)))]),
  );
  const row = ir.record({
    number: ir.literal(number),
    lines: ir.list(lines.map(rowOf)),
    opening:
      rule === "if" || rule === "probability" ? ir.reference(rule === "if" ? "firstTrueLine" : "drawLine") : undefined,
    chooser: chooserOf(
      model,
      block,
      lines.some(({ fallbacks }) => fallbacks.length > 0),
    ),
    stays: rule === "cont" ? ir.literal(true) : undefined,
    isNew: isNew ? ir.literal(true) : undefined,
    quantity: quantity && ir.field(quantity),
    dependents: pairs.length > 0 ? ir.list(pairs) : undefined,
    onWait: after && ir.helper("leaveAfter", ir.field(after.patience), rowOf(after.line)),
    site: ir.site(span),
  });
  return [
    ...all.map(defineLine),
    ...dependents.flatMap(({ blocks }) => blocks.flatMap((own) => defineBlock(model, own))),
    ir.define(slot, ir.helper("addBlock", row)),
  ];
}

/** A DEP line is run as a new block of its own. */
function blockOfOne(parent: Block, line: Line): Block {
  return {
    ...parent,
    slot: { stem: "block" },
    rule: "first",
    lines: [line],
    isNew: true,
    quantity: undefined,
    escape: undefined,
  };
}

function rowOf({ slot, destination, priority, test, fallbacks, hasFixedPriority }: Line): ir.Expression {
  return ir.record({
    line: ir.read(slot),
    destination: destination && (destination.kind === "slot" ? destination : ir.field(destination)),
    priority: hasFixedPriority ? priority : ir.field(priority),
    test: test && ir.field(test),
    fallbacks: fallbacks.length > 0 ? ir.list(fallbacks.map(rowOf)) : undefined,
  });
}

function chooserOf(model: Checking, { rule, lines }: Block, hasFallbacks: boolean): ir.Expression | undefined {
  const by = (...preference: Parameters<typeof ir.helper>): ir.Expression =>
    ir.helper("chooseBy", ir.helper(...preference), ir.literal(hasFallbacks));
  switch (rule) {
    case "cont":
      return undefined;
    case "first":
    case "if":
    case "probability":
      return hasFallbacks || (rule === "first" && lines.length > 1) ? by("preferFirst") : undefined;
    case "most":
      return by("preferRoomiest");
    case "turn":
    case "full":
      return by("preferInTurn", ir.literal(rule === "full"));
    case "random":
      return by("preferAny");
    case "lu":
      return by("preferLongestEmpty");
    case "empty":
      return by("preferEmpty");
    case "join":
    case "load":
    case "send":
      return ir.helper("awaitCall", docksFor(model, rule), ...(hasFallbacks ? [ir.helper("fallbacksOnly")] : []));
  }
}
