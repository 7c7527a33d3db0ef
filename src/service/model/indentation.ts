// The level of each line of a model.
import { routingHead } from "./glossary/routing.js";
import { connectives } from "./glossary/statements.js";
import type { Block, Step } from "./steps.js";

/** A statement that has others inside it. `depth` is that of the line on which it began. */
interface Frame {
  kind: "if" | "else" | "while" | "loop" | "do" | "block";
  depth: number;
  /** Whether its one inner statement has begun. */
  isFilled: boolean;
}

/** Follows the steps of a model in order. */
export class Indenter {
  #frames: Frame[] = [];
  #lineDepth = 0;
  #phraseDepth = 0;
  #endsLoop = false;

  /** The depth that `step` takes if it starts a line. */
  depthOf(step: Step, index: number): number {
    const { block } = step;
    this.#endsLoop = false;
    const outer = block?.outer ? 1 : 0;
    const depth =
      block && !isOutdented(step, index, block) ? this.#inBody(step, outer + 1) : this.#outdented(step, outer);
    if (step.token.startsLine) this.#lineDepth = depth;
    if (step.opens) this.#phraseDepth = this.#lineDepth;
    this.#enter(step);
    return depth;
  }

  #outdented({ opens, block }: Step, depth: number): number {
    if (opens && !block?.outer) this.#frames = [];
    return opens ? depth : depth + 1;
  }

  #inBody(step: Step, base: number): number {
    const { key, keyword, opens, area } = step;
    const frames = this.#frames;
    if (opens && (area === "routing" || area === "row")) {
      this.#frames = [];
      return base;
    }
    if (keyword && (key === "end" || key === "}")) return this.#unwindTo("block")?.depth ?? base;
    if (keyword && key === "else") return this.#unwindTo("if")?.depth ?? base;
    const isUntil = keyword === connectives.get("until");
    if (keyword && isUntil) return this.#unwindTo("do")?.depth ?? base;
    const isJoint = keyword && (key === "then" || (key === "do" && frames.at(-1)?.kind === "while"));
    if (isJoint && keyword.opensLogic) return frames.at(-1)?.depth ?? base;
    if (!opens) return this.#phraseDepth + 1;

    while (frames.at(-1)?.isFilled && frames.at(-1)?.kind !== "do") frames.pop();
    const outer = frames.at(-1);
    if (!outer) return base;
    if (outer.kind === "block") return outer.depth + 1;
    if (outer.isFilled) {
      // This is the WHILE that ends a DO loop.
      this.#endsLoop = true;
      return (frames.pop() as Frame).depth;
    }
    outer.isFilled = true;
    return keyword && (key === "begin" || key === "{") ? outer.depth : outer.depth + 1;
  }

  /** Drops the frames down to the innermost of a kind, and that one too. Only END looks past a block. */
  #unwindTo(kind: Frame["kind"]): Frame | undefined {
    const index = this.#frames.findLastIndex((frame) => frame.kind === kind || frame.kind === "block");
    return this.#frames[index]?.kind === kind ? this.#frames.splice(index)[0] : undefined;
  }

  #enter({ key, keyword, area, opens }: Step): void {
    if (!keyword || (area !== "logic" && area !== "move")) return;
    const top = this.#frames.at(-1);
    const push = (kind: Frame["kind"]): void =>
      void this.#frames.push({ kind, depth: this.#lineDepth, isFilled: false });
    if (key === "if" || key === "else") push(key);
    else if (key === "begin" || key === "{") push("block");
    else if (key === "while" && !this.#endsLoop) push("while");
    else if (key === "do" && top?.kind === "while") top.kind = "loop";
    else if (key === "do" && opens) push("do");
    else if (key === "do" && area === "move") push("loop");
  }
}

/** Whether a step is part of a head, a closer or a heading, which stand at the level of their declaration. */
function isOutdented(step: Step, index: number, block: Block): boolean {
  const { key, keyword } = step;
  if (index <= block.headLast) return true;
  if (!keyword) return false;
  return (
    keyword === routingHead ||
    key === block.closer ||
    (block.key === "shift" && block.declaration.rows?.get(key) === keyword)
  );
}
