// Coordinates for drawings.
import { nameOnLine, numberField } from "./parse-head.js";
import { nodeField } from "./parse-networks.js";
import type { Reader } from "./reader.js";
import type { Place } from "./token.js";
import type { Declaration } from "./tree.js";

export function parsePosition(reader: Reader, span: Place): Declaration {
  const target = nameOnLine(reader, "a location, or a node such as `Floor.B`");
  const node = reader.eatOnLine(".") && nodeField(reader);
  const x = numberField(reader);
  reader.expectOnLine(",");
  return { kind: "position", target, node, x, y: numberField(reader), span };
}
