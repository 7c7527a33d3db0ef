import { GENERATOR, type Generator, generate, type State } from "astring";
import type * as ES from "estree";

/** Astring's generator, except that top-level functions stand apart, calls keep their marks, and small objects take one line. */
export const layout: Generator = {
  ...GENERATOR,

  Program(node, state) {
    let previous: ES.Node | undefined;
    for (const statement of node.body) {
      if (previous && (previous.type !== "VariableDeclaration" || statement.type !== previous.type)) state.write("\n");
      if ("printed" in statement) state.write(statement.printed as string);
      else printNode(this, statement, state);
      state.write("\n");
      previous = statement;
    }
  },

  CallExpression(node, state) {
    printMarks(node, state);
    GENERATOR.CallExpression.call(this, node, state);
  },

  NewExpression(node, state) {
    printMarks(node, state);
    GENERATOR.NewExpression.call(this, node, state);
  },

  ObjectExpression(node, state) {
    const isSmall = node.properties.length <= 6 && node.properties.every(hasPlainValue);
    if (!isSmall || node.properties.length === 0) return GENERATOR.ObjectExpression.call(this, node, state);
    node.properties.forEach((property, position) => {
      state.write(position === 0 ? "{ " : ", ");
      printNode(this, property, state);
    });
    state.write(" }");
  },
};

function printMarks({ leadingComments = [] }: ES.Node, state: State): void {
  for (const { value } of leadingComments) state.write(`/*${value}*/ `);
}

function hasPlainValue(property: ES.Property | ES.SpreadElement): boolean {
  return property.type === "Property" && !/Function|Object|Array/.test(property.value.type);
}

function printNode(generator: Generator, node: ES.Node, state: State): void {
  (generator[node.type] as (node: ES.Node, state: State) => void).call(generator, node, state);
}

/** A top-level statement whose `code` this printer gave earlier, for a node of that `type`. */
export function printed(type: ES.Declaration["type"], code: string): ES.Statement {
  return { type, printed: code } as unknown as ES.Statement;
}

export function print(program: ES.Program): string {
  return generate(program, { generator: layout });
}
