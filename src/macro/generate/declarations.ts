import type { Statement, Variable } from "../ir/nodes.js";
import { forEachRead } from "../ir/walk.js";

export interface Declaration {
  /** The assignment that doubles as the declaration. Without one, the variable is declared at the top of its function. */
  at: Statement | undefined;
  /** That assignment, and the statements beside it that mention the variable or contain one that does. */
  readonly mentionedIn: Set<Statement>;
  writes: number;
}

/** A list of statements that the walk is inside, and the statement it has come to. */
interface OpenList {
  current: Statement | undefined;
}

/**
 * Decides where each variable is declared: at its first assignment, if the block around that holds all its uses.
 * `isDeclared` tells the variables that need no declaration.
 */
export function placeDeclarations(
  body: readonly Statement[],
  isDeclared: (variable: Variable) => boolean,
): Map<Variable, Declaration> {
  const declarations = new Map<Variable, Declaration & { readonly home: OpenList }>();

  function visit(statements: readonly Statement[]): void {
    const list: OpenList = { current: undefined };
    const mention = (variable: Variable, assignment?: Statement): void => {
      if (isDeclared(variable)) return;
      const declaration = declarations.get(variable) ?? {
        at: assignment,
        mentionedIn: new Set<Statement>(),
        writes: 0,
        home: list,
      };
      declarations.set(variable, declaration);
      if (assignment) declaration.writes++;
      if (declaration.home.current) declaration.mentionedIn.add(declaration.home.current);
      else declaration.at = undefined;
    };
    for (const statement of statements) {
      list.current = statement;
      forEachRead(statement, mention);
      if (statement.kind === "assign") mention(statement.target, isStore(statement) ? undefined : statement);
      if ("body" in statement) visit(statement.body);
    }
    list.current = undefined;
  }

  visit(body);
  return declarations;
}

/** A store changes a buffer's contents, and not the variable that holds the buffer. */
export function isStore({ operands: [value] }: Statement): boolean {
  return value?.kind === "operation" && value.operator === "store";
}
