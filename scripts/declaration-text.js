// `import text from "./file.js?types"` gives the types that a module exports, and all that they mention, as the text
// of one declaration file. Emitted declarations start from that text, so they import nothing and never fall behind.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";

const root = resolve(import.meta.dirname, "..");

/** For TypeScript's own output, in which only a statement or a doc comment starts in the first column. */
const docComment = String.raw`(?:/\*\*(?:(?!\*/).)*\*/\n)?`;
const statementPattern = new RegExp(String.raw`^${docComment}[a-z][^\n]*(?:\n${docComment}[ })\]][^\n]*)*`, "gms");
const declarationHead = /^(?:export )?((?:declare )?(?:abstract )?(?:interface|type|const|class|function) (\w+))/m;
const importHead = /^(?:import|export) (?:type )?\{(.*)\} from "(.*)\.js";$/;

export function declarationsAsText(path) {
  const folder = mkdtempSync(join(tmpdir(), "mexec-types-"));
  const entry = path.replace(/\.js$/, ".ts");
  try {
    const flags = "--ignoreConfig --declaration --emitDeclarationOnly --noCheck --strict --module nodenext".split(" ");
    const tsc = join(root, "node_modules/typescript/bin/tsc");
    execFileSync(process.execPath, [tsc, entry, ...flags, "--rootDir", root, "--outDir", folder], { stdio: "inherit" });
    return { text: gather(join(folder, relative(root, entry)).replace(/\.ts$/, "")) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function gather(entry) {
  const gathered = new Map();
  const visit = (stem, name) => {
    const { imports, declarations } = readDeclarations(stem);
    if (imports.has(name)) return visit(imports.get(name), name);
    const text = declarations.get(name);
    if (text === undefined || gathered.get(name) === text) return;
    if (gathered.has(name)) throw new Error(`Two files declare the type ${name}.`);
    gathered.set(name, text);
    const code = text.replace(/\/\*.*?\*\/|"[^"]*"/gs, "");
    for (const [mention] of code.matchAll(/\b\w+\b(?!\??[:(])/g)) visit(stem, mention);
  };
  const exported = [...readDeclarations(entry).imports.keys()];
  for (const name of exported) visit(entry, name);
  return `${[...gathered.values()].join("\n\n")}\n\nexport type { ${exported.join(", ")} };\n`;
}

function readDeclarations(stem) {
  const imports = new Map();
  const declarations = new Map();
  for (const [statement] of readFileSync(`${stem}.d.ts`, "utf8").matchAll(statementPattern)) {
    const [, names = "", from] = importHead.exec(statement) ?? [];
    for (const [, name] of names.matchAll(/(\w+)\s*(?:,|$)/g)) imports.set(name, resolve(dirname(stem), from));
    const name = declarationHead.exec(statement)?.[2];
    if (name) declarations.set(name, statement.replace(declarationHead, "$1"));
  }
  return { imports, declarations };
}
