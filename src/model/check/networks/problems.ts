// The mistakes that can be made with networks and the resources on them.
import type { Problem } from "../../../source/problem.js";
import type { Span } from "../../../source/source-file.js";
import { quote } from "../../../source/wording.js";
import { describeNoInterface, describeNoRoute } from "../../runtime/features/networks/routes.js";
import type { Name } from "../../syntax/tree.js";

export function noInterface(network: string, location: string | undefined, span: Span): Problem {
  const suggestion = location && `add \`interface ${location} at\` and a node to the network`;
  return { code: "no-interface", message: describeNoInterface(network, location), span, suggestion };
}

export function noRoute(failure: number, network: string, from: string, to: string, span: Span): Problem {
  return { code: "no-route", message: describeNoRoute(failure, network, from, to), span };
}

export function invalidNetwork(message: string, span: Span): Problem {
  return { code: "invalid-network", message, span };
}

export function notMoving(name: Name, what: string, span: Span): Problem {
  const message = `${what} needs a resource that is \`on\` a network, and ${quote(name.text)} is not.`;
  return { code: "wrong-kind", message, span };
}

export function isolatedNode(name: Name): Problem {
  const message = `The node ${quote(name.text)} is on no path.`;
  return { severity: "warning", code: "isolated-node", message, span: name.span };
}
