// Variables, attributes, arrays, macros, subroutines, distributions, table functions, files and streams.

import { refuse } from "../../../source/problem.js";
import { type Cell, reworded } from "../layout/line.js";
import { choose, isYes, meaningOf, says } from "../layout/phrases.js";
import * as problems from "../problems.js";
import type { Piece, Writer } from "../writer.js";
import { checkStatistics, clause, declare, logicIn, numberIn, pathIn } from "./cells.js";
import { table } from "./conversion.js";
import * as heading from "./headings.js";

const numberTypes = { integer: "Integer|Int|Entero|Entera", real: "Real" };
const none = "None|Ninguno|Ninguna|";

function typeIn(cell: Cell, types: Readonly<Record<string, string>> = numberTypes): Cell {
  return reworded(cell, choose(cell, "type", types));
}

export const convertVariables = table(
  { name: heading.name, type: heading.type, initial: "Initial Value|Valor Inicial", stats: heading.stats },
  ([{ name, type, initial, stats }], { out, log }) => {
    checkStatistics(stats, log);
    out.line("variable ", declare(name, out), " ", typeIn(type), clause("=", initial, "0"));
  },
);

export const convertAttributes = table(
  { name: heading.name, type: heading.type, owner: "Classification|Clasificación" },
  ([{ name, type, owner }], { out }) => {
    const kind = choose(owner, "classification", { entity: `${heading.entity}|Ent`, location: heading.location });
    out.line("attribute ", declare(name, out), " ", typeIn(type), kind === "location" && " on location");
  },
);

export const convertArrays = table(
  {
    name: heading.name,
    sizes: "Dimensions|Dimensiones",
    type: heading.type,
    source: "Import File|Import|Archivo de Importación|Importar Archivo|Importar",
    target: "Export File|Export|Archivo de Exportación|Exportar Archivo|Exportar",
    disable: heading.disable,
    persist: "Persist|Persistir|Persistente|Datos entre Réplicas",
  },
  ([{ name, sizes, type, source, target, disable, persist }], { out, log }) => {
    const disabled = choose(disable, "choice", {
      none: `${none}|No`,
      source: "Import|Import Only|Importar",
      target: "Export|Export Only|Exportar",
      both: "Both|Ambos|Yes|Sí",
    });
    const isKept = !says(persist, "Clear|Borrar|Limpiar") && (says(persist, "Keep|Mantener") || isYes(persist));
    if (!sizes.text) refuse(problems.emptyCell("dimensions", sizes.span));
    const dimensions = /^[\dx ]+$/i.test(sizes.text) ? reworded(sizes, sizes.text.replace(/x/gi, ",")) : sizes;
    const cellType = typeIn(type, { ...numberTypes, string: "String|Cadena", expression: "Expression|Expresión" });
    out.line("array ", declare(name, out), "[", dimensions, "] ", cellType, isKept && reworded(persist, " keep"));
    const link = (kind: "source" | "target", file: Cell, words: [string, string]): void => {
      if (!file.text || disabled === kind || disabled === "both") return;
      out.line(words[0], name, words[1], pathIn(file));
      log.report(problems.assumedWholeSheet(file));
    };
    link("source", source, ["import ", " from "]);
    link("target", target, ["export ", " to "]);
  },
);

export const convertMacros = table(
  { name: heading.name, logic: "Text|Texto", options: "Options|Opciones" },
  (rows, { out }) => {
    const [{ name, options }] = rows;
    const kind = choose(options, "option", {
      macro: `${none}|Resource Group|Grupo de Recursos`,
      parameter: "RTI|Scenario Parameter|Parámetro de Escenario",
    });
    const lines = logicIn(rows);
    out.macroNames.add(name);
    if (lines.length > 1) out.block("macro", [" ", declare(name, out)], () => out.logic(lines));
    else out.line(`${kind} `, declare(name, out), " =", lines[0] && [" ", lines[0]]);
  },
);

export const convertSubroutines = table(
  {
    name: heading.name,
    type: heading.type,
    parameter: "Parameter|Parameters|Parámetro|Parámetros",
    parameterType: heading.type,
    logic: heading.logic,
  },
  (rows, { out }) => {
    const [{ name, type }] = rows;
    const result = typeIn(type, { none: `${none}|Interactive|Interactiva|Interactivo`, ...numberTypes });
    const parameters = rows
      .filter(({ parameter, parameterType }) => !says(parameter, none) || parameterType.text)
      .map((row, index): Piece => [index > 0 && ", ", typeIn(row.parameterType), " ", declare(row.parameter, out)]);
    const head = [" ", declare(name, out), "(", parameters, ")", result.text !== "none" && [" returns ", result]];
    out.block("subroutine", head, () => out.logic(logicIn(rows)));
  },
  ["parameter", "parameterType"],
);

function writePairs(pairs: readonly (readonly [Cell, Cell])[], out: Writer): void {
  for (const [left, right] of pairs) {
    if (left.text || right.text) out.indented(1, numberIn(left, "two numbers"), ", ", numberIn(right, "two numbers"));
  }
}

export const convertDistributions = table(
  {
    name: heading.name,
    type: heading.type,
    cumulative: heading.cumulative,
    percentage: "Percentage|Porcentaje",
    value: "Value|Valor",
  },
  (rows, { out }) => {
    const [{ name, type, cumulative }] = rows;
    const kind = typeIn(type, { discrete: "Discrete|Discreta|Discreto", continuous: "Continuous|Continua|Continuo" });
    const pairs = rows.map(({ percentage, value }) => [percentage, value] as const);
    const head = [" ", declare(name, out), " ", kind, isYes(cumulative) && " cumulative"];
    out.block("distribution", head, () => writePairs(pairs, out));
  },
  ["percentage", "value"],
);

export const convertTableFunctions = table(
  {
    name: heading.name,
    x: "Independent Value|Independent|Valor Independiente",
    y: "Dependent Value|Dependent|Valor Dependiente",
  },
  (rows, { out }) => {
    const pairs = rows.map(({ x, y }) => [x, y] as const);
    out.block("table", [" ", declare(rows[0].name, out)], () => writePairs(pairs, out));
  },
  ["x", "y"],
);

const fileModes = {
  read: "General Read|Lectura General|General de Lectura",
  write: "General Write|Escritura General|General de Escritura",
  library: "DLL",
  arrivals: "Arrival|Arrivals|Arribo|Arribos|Llegadas",
};

export const convertFiles = table(
  {
    name: heading.name,
    type: heading.type,
    path: "File Name|Nombre del Archivo|Nombre de Archivo",
    prompt: "Prompt|Aviso",
  },
  ([{ name, type, path, prompt }], { out }) => {
    // The assignments that use it name it again.
    if (says(type, "Shift|Calendar|Turno|Calendario"))
      return out.comment(`The calendar file ${path.text} is left out.`);
    const mode = meaningOf(type, fileModes);
    if (!mode) refuse(problems.unsupported(`An external file of the type \`${type.text}\``, type.span));
    if (prompt.text) out.notes([prompt]);
    out.line("file ", declare(name, out), ` ${mode} `, pathIn(path));
  },
);

export const convertStreams = table(
  {
    number: "Stream #|Stream|Flujo #|Flujo|Secuencia #|Secuencia",
    seed: "Seed #|Seed|Semilla #|Semilla",
    reset: "Reset|Reiniciar|Restablecer",
  },
  ([{ number, seed, reset }], { out }) => {
    out.line(
      "stream ",
      numberIn(number, "a stream"),
      " seed ",
      numberIn(seed, "a seed"),
      isYes(reset) && reworded(reset, " reset"),
    );
  },
);
