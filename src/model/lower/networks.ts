// Lowers a network: its nodes, its paths, and its tables of distances.
import type { NetworkPlan } from "../check/networks.js";
import * as ir from "../ir.js";
import { call, sim, site } from "../ir.js";
import type { Segment } from "../syntax/tree.js";
import type { ExpressionLowering } from "./expressions.js";

export function lowerNetwork(plan: NetworkPlan, values: ExpressionLowering): ir.Statement {
  const { name, isPassing, rows } = plan.network;
  function segment(row: Segment): ir.Plain<ir.Takes<"addNetwork">[1]["segments"][number]> {
    return {
      from: plan.indexOf(row.from),
      to: plan.indexOf(row.to),
      isOneWay: row.oneway && true,
      time: values.field(row.time),
      cost: row.time && plan.isConstant ? values.time(row.time) : undefined,
      length: row.length && values.number(row.length),
      factor: row.factor && values.number(row.factor),
      site: site(row.span),
    };
  }
  const written = ir.expression<ir.Takes<"addNetwork">[1]>({
    name: name.text,
    isPassing,
    nodes: plan.nodes.map((node) => node.name.text),
    limits: rows.flatMap((row) =>
      row.kind === "node" && row.limit
        ? [[plan.indexOf(row.node), values.number(row.limit), site(row.limit.span)] as const]
        : [],
    ),
    segments: rows.filter((row) => row.kind === "path").map(segment),
    mappings: plan.mappings,
    interfaces: Array.from(plan.interfaces, ([location, node]) => [values.slots.of(location), node] as const),
  });
  const whole = rows
    .filter((row) => row.kind === "distances")
    .reduce((network, { array, nodes, span }) => {
      const table = { array: values.slots.named(array, "array"), nodes: nodes.map((node) => plan.indexOf(node)) };
      return call.withDistances(sim, network, { ...table, site: site(span) });
    }, written);
  return ir.define(values.slots.of(plan.network), call.addNetwork(sim, whole));
}
