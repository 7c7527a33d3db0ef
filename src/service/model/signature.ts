import { signatureOf } from "../calls.js";
import { commentOn } from "../comments.js";
import type { Definition, Signature } from "../document.js";
import { passage } from "../passages.js";
import { surroundingsOf } from "./cursor.js";
import { functions } from "./glossary/functions.js";
import { callableKinds, type Names } from "./names.js";
import type { Block, Scan } from "./steps.js";

export function signatureAt(scan: Scan, names: Names, offset: number): Signature | undefined {
  for (const { index, commas } of surroundingsOf(scan, offset)?.brackets ?? []) {
    const callee = scan.steps[index - 1];
    if (scan.steps[index]?.key !== "(" || !callee || callee.keyword) continue;
    const definition = names.bound[index - 1];
    if (definition && callableKinds.includes(definition.kind) && definition.span.start !== callee.span.start) {
      const label = `${definition.name}(${parametersOf(scan, names, definition)})`;
      return signatureOf(label, commas, passage("comment", commentOn(scan.text, definition)));
    }
    const gloss = definition ? undefined : functions.get(callee.key);
    if (gloss) return signatureOf(gloss.form, commas, passage("prose", gloss.meaning));
  }
  return undefined;
}

function parametersOf({ steps }: Scan, { homes, bound }: Names, definition: Definition): string {
  if (definition.kind !== "subroutine") return definition.kind === "table" ? "x" : "[stream]";
  const { first, headLast } = homes.get(definition) as Block;
  const parameters = bound
    .slice(first, headLast + 1)
    .flatMap((name, index) => (name?.kind === "argument" ? `${steps[first + index - 1]?.key} ${name.name}` : []));
  return parameters.join(", ");
}
