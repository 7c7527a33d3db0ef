// Models with networks, for tests.
import { say } from "./models.js";

/** Nodes A to E in a row, 100 apart, each with a location of its own: `AtA` to `AtE`. */
export function aisle(rows = "", kind = "passing") {
  const nodes = [..."ABCDE"];
  return `
    ${say}
    ${nodes.map((node) => `location At${node} capacity inf`).join("\n")}
    network Net ${kind}
      ${nodes
        .slice(1)
        .map((node, index) => `path ${nodes[index]} to ${node} length 100`)
        .join("\n")}
      ${nodes.map((node) => `interface At${node} at ${node}`).join("\n")}
      ${rows}
    end_network`;
}

/** An entity that arrives at a node's location, runs its logic there, says "done" and exits. */
export function caller(name: string, arrival: number, node: string, logic: string) {
  return `
    entity ${name}
    arrival ${name} at At${node} first ${arrival}
    process ${name} at At${node}
      ${logic}
      Say "done"
    routing 1
      ${name} to EXIT
    end_process`;
}

/** An entity that makes one move, such as "A-C", says "there" and exits. */
export function mover(name: string, arrival: number, trip: string, move: string, clauses = "") {
  const [from, to] = trip.split("-");
  return `
    entity ${name} ${clauses}
    arrival ${name} at At${from} first ${arrival}
    process ${name} at At${from}
    routing 1
      ${name} to At${to} do ${move}
    end_process
    process ${name} at At${to}
      Say "there"
    routing 1
      ${name} to EXIT
    end_process`;
}

/** Node logic that says when a unit of `R` enters each of the nodes. */
export function sentries(nodes: string) {
  return [...nodes]
    .map((node) => `node_entry R at ${node}\nDISPLAY CLOCK() $ " R" $ RESOURCEUNIT() $ " in ${node}"\nend_node_entry`)
    .join("\n");
}
