import type * as ES from "estree";
import * as js from "./builders.js";
import type { ModuleFormat } from "./emitted.js";

export interface ModuleParts {
  /** Names that the body takes from another module. */
  readonly imports?: { readonly from: string; readonly names: readonly ES.Identifier[] };
  readonly body: readonly ES.Statement[];
  /** Each name must pass `canExport`. */
  readonly namedExports: ReadonlyMap<string, ES.Identifier>;
  readonly defaultExport: ES.Expression;
}

/** A macro's names allow a few letters that JavaScript's do not. Reserved words pass. */
export function isIdentifierName(name: string): boolean {
  return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name);
}

/**
 * Whether a module can have an export of this name. `default` and `__esModule` are taken,
 * and an export called `then` would be mistaken for a promise's by `await import()`.
 */
export function canExport(name: string): boolean {
  return isIdentifierName(name) && !["default", "__esModule", "then"].includes(name);
}

export function resolveFormat(format: unknown = "esm"): ModuleFormat {
  if (format === "esm" || format === "cjs") return format;
  throw new TypeError(`The option format must be "esm" or "cjs", not ${JSON.stringify(format)}.`);
}

export function wrapModule(parts: ModuleParts, format: ModuleFormat): ES.Program {
  return js.program(format === "esm" ? esModule(parts) : commonJsModule(parts));
}

function esModule({ imports, body, namedExports, defaultExport }: ModuleParts): ES.Program["body"] {
  const specifiers = [...namedExports].map(
    ([name, local]): ES.ExportSpecifier => ({ type: "ExportSpecifier", local, exported: exportName(name) }),
  );
  const named: ES.ExportNamedDeclaration = { type: "ExportNamedDeclaration", specifiers, attributes: [] };
  return [
    ...(imports ? [importDeclaration(imports)] : []),
    ...body,
    ...(specifiers.length > 0 ? [named] : []),
    { type: "ExportDefaultDeclaration", declaration: defaultExport },
  ];
}

type Imports = NonNullable<ModuleParts["imports"]>;

function importDeclaration({ from, names }: Imports): ES.ImportDeclaration {
  const specifiers = names.map(
    (name): ES.ImportSpecifier => ({ type: "ImportSpecifier", imported: name, local: name }),
  );
  return { type: "ImportDeclaration", specifiers, source: { type: "Literal", value: from }, attributes: [] };
}

function requireDeclaration({ from, names }: Imports): ES.Statement {
  const { properties } = js.object(Object.fromEntries(names.map((name) => [name.name, name])));
  const pattern: ES.ObjectPattern = { type: "ObjectPattern", properties: properties as ES.AssignmentProperty[] };
  return js.declare("const", pattern, js.call(js.id("require"), [js.literal(from)]));
}

/** The one place where a user's name is printed without quotes, which older bundlers would reject. It binds nothing. */
function exportName(name: string): ES.Identifier {
  if (!canExport(name)) throw new TypeError(`Not an export name: ${JSON.stringify(name)}`);
  return { type: "Identifier", name };
}

function commonJsModule({ imports, body, namedExports, defaultExport }: ModuleParts): ES.Statement[] {
  return [
    js.statement(js.literal("use strict")),
    ...(imports ? [requireDeclaration(imports)] : []),
    ...body,
    defineExport("__esModule", js.object({ value: js.literal(true) })),
    ...[...namedExports].map(([name, value]) => assignExport(name, value)),
    assignExport("default", defaultExport),
  ];
}

/** Both forms are among those that Node recognises when an ES module imports names from CommonJS. */
function assignExport(name: string, value: ES.Expression): ES.Statement {
  if (name === "__proto__") return defineExport(name, js.object({ enumerable: js.literal(true), value }));
  return js.statement(js.assign(js.index(js.id("exports"), js.literal(name)), value));
}

function defineExport(name: string, descriptor: ES.Expression): ES.Statement {
  const define = js.member(js.id("Object"), "defineProperty");
  return js.statement(js.call(define, [js.id("exports"), js.literal(name), descriptor]));
}
