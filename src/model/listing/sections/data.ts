// Variables, attributes, arrays, macros, subroutines, distributions, table functions, files and streams.
import { type Cell, reworded } from "../layout/line.js";
import { choose, isYes, meaningOf, says } from "../layout/phrases.js";
import * as problems from "../problems.js";
import type { Piece, Writer } from "../writer.js";
import {
  checkStatistics,
  clause,
  declare,
  disableHeading,
  entityHeading,
  locationHeading,
  logicHeading,
  logicIn,
  nameHeading,
  numberIn,
  refuse,
  statsHeading,
  table,
  typeHeading,
} from "./cells.js";

const numberTypes = { integer: "Integer|Int|Entero|Entera", real: "Real" };
const none = "None|Ninguno|Ninguna|";

function typeIn(cell: Cell, types: Readonly<Record<string, string>> = numberTypes): Cell {
  return reworded(cell, choose(cell, "type", types));
}

export const convertVariables = table(
  { name: nameHeading, type: typeHeading, initial: "Initial Value|Valor Inicial", stats: statsHeading },
  ([{ name, type, initial, stats }], { out, log }) => {
    checkStatistics(stats, log);
    out.line("variable ", declare(name, out), " ", typeIn(type), clause("=", initial, "0"));
  },
);

export const convertAttributes = table(
  { name: nameHeading, type: typeHeading, owner: "Classification|Clasificación" },
  ([{ name, type, owner }], { out }) => {
    const kind = choose(owner, "classification", { entity: `${entityHeading}|Ent`, location: locationHeading });
    out.line("attribute ", declare(name, out), " ", typeIn(type), kind === "location" && " on location");
  },
);

export const convertArrays = table(
  {
    name: nameHeading,
    sizes: "Dimensions|Dimensiones",
    type: typeHeading,
    source: "Import File|Import|Archivo de Importación|Importar Archivo|Importar",
    target: "Export File|Export|Archivo de Exportación|Exportar Archivo|Exportar",
    disable: disableHeading,
    persist: "Persist|Persistir|Persistente|Datos entre Réplicas",
  },
  ([{ name, sizes, type, source, target, disable, persist }], { out }) => {
    const disabled = choose(disable, "choice", {
      none: `${none}|No`,
      source: "Import|Import Only|Importar",
      target: "Export|Export Only|Exportar",
      both: "Both|Ambos|Yes|Sí",
    });
    const refuseFile = (kind: "source" | "target", { text, span }: Cell): void => {
      if (text && disabled !== kind && disabled !== "both") {
        refuse(problems.unsupported(`An array that is linked to a spreadsheet (\`${text}\`)`, span));
      }
    };
    refuseFile("source", source);
    refuseFile("target", target);
    if (!says(persist, "Clear|Borrar|Limpiar") && (says(persist, "Keep|Mantener") || isYes(persist))) {
      refuse(problems.unsupported("An array that is kept between replications", persist.span));
    }
    if (!sizes.text) refuse(problems.emptyCell("dimensions", sizes.span));
    const dimensions = /^[\dx ]+$/i.test(sizes.text) ? reworded(sizes, sizes.text.replace(/x/gi, ",")) : sizes;
    const cellType = typeIn(type, { ...numberTypes, string: "String|Cadena", expression: "Expression|Expresión" });
    out.line("array ", declare(name, out), "[", dimensions, "] ", cellType);
  },
);

export const convertMacros = table(
  { name: nameHeading, logic: "Text|Texto", options: "Options|Opciones" },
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
    name: nameHeading,
    type: typeHeading,
    parameter: "Parameter|Parameters|Parámetro|Parámetros",
    parameterType: typeHeading,
    logic: logicHeading,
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
    name: nameHeading,
    type: typeHeading,
    cumulative: "Cumulative|Acumulativa|Acumulativo|Acumulada|Acumulado",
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
    name: nameHeading,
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
};

export const convertFiles = table(
  {
    name: nameHeading,
    type: typeHeading,
    path: "File Name|Nombre del Archivo|Nombre de Archivo",
    prompt: "Prompt|Aviso",
  },
  ([{ name, type, path, prompt }], { out }) => {
    const mode = meaningOf(type, fileModes);
    if (!mode) refuse(problems.unsupported(`An external file of the type \`${type.text}\``, type.span));
    if (!/^[^"]*[^"\\]$/.test(path.text)) refuse(problems.emptyCell("the name of a file, without quotes", path.span));
    if (prompt.text) out.notes([prompt]);
    out.line("file ", declare(name, out), ` ${mode} `, reworded(path, `"${path.text}"`));
  },
);

export const convertStreams = table(
  {
    number: "Stream #|Stream|Flujo #|Flujo|Secuencia #|Secuencia",
    seed: "Seed #|Seed|Semilla #|Semilla",
    reset: "Reset|Reiniciar|Restablecer",
  },
  ([{ number, seed, reset }], { out }) => {
    if (isYes(reset)) refuse(problems.unsupported("A stream that is reset for each replication", reset.span));
    out.line("stream ", numberIn(number, "a stream"), " seed ", numberIn(seed, "a seed"));
  },
);
