// The sections that a listing may have, by their titles.

import { refuse } from "../../../source/problem.js";
import { isRuler } from "../layout/columns.js";
import type { Section } from "../layout/frames.js";
import type { Phrases } from "../layout/phrases.js";
import * as problems from "../problems.js";
import { convertArrivals, convertCycles } from "./arrivals.js";
import type { Converter } from "./conversion.js";
import * as data from "./data.js";
import { convertDowntimes } from "./downtimes.js";
import { convertEntities, convertLocations, convertResources } from "./facilities.js";
import { convertNodeLogic, convertParkSearches, convertWorkSearches } from "./motion.js";
import { convertInterfaces, convertMappings, convertNetworks, convertNodes } from "./networks.js";
import { convertProcessing } from "./processing.js";
import { convertShifts } from "./shifts.js";

export const listingTitle: Phrases = ["Formatted Listing of Model", "Listado del modelo formateado"]
  .flatMap((title) => [`${title}:`, title])
  .join("|");

export const networksTitle: Phrases = "Path Networks|Redes de Ruta|Redes de Rutas";

export function hasRows({ lines }: Section): boolean {
  return lines.slice(lines.findIndex(isRuler) + 1).some((line) => !line.isEmpty);
}

/** For a table whose headings are guessed: if it is empty, they cannot matter. */
function ifFilled(convert: Converter): Converter {
  return (section, conversion) => {
    if (hasRows(section)) convert(section, conversion);
  };
}

function unsupported(what: string): Converter {
  return ifFilled(({ title }) => refuse(problems.unsupported(`${what} (the section \`${title.text}\`)`, title.span)));
}

/** No Spanish title of a downtime table has been seen, so these are the likely ways to build one. */
function downtimeTitles(english: string, spanish: Phrases): Phrases {
  const endings = ["", ...["para", "de", "en"].flatMap((word) => [` ${word} Locaciones`, ` ${word} Recursos`])];
  const beginnings = ["Tiempos muertos", "Tiempos de inactividad", "Tiempos fuera", "Paros"].flatMap((noun) =>
    spanish.split("|").flatMap((kind) => [`${noun} por ${kind}`, `${noun} de ${kind}`]),
  );
  return [
    ...["", " for Locations", " for Resources"].map((ending) => `${english} downtimes${ending}`),
    ...beginnings.flatMap((beginning) => endings.map((ending) => beginning + ending)),
  ].join("|");
}

/** A function, so that a program that reads no listing does not pay for the list. */
export function knownSections(): (readonly [titles: Phrases, convert: Converter])[] {
  return [
    ["Locations|Locaciones|Localizaciones|Ubicaciones", convertLocations],
    ["Entities|Entidades", convertEntities],
    ["Resources|Recursos", convertResources],
    ["Processing|Procesamiento|Procesos|Proceso", convertProcessing],
    ["Arrivals|Arribos|Llegadas", convertArrivals],
    ["Variables (global)|Variables (globales)|Variables", data.convertVariables],
    ["Attributes|Atributos", data.convertAttributes],
    ["Arrays|Arreglos|Matrices", data.convertArrays],
    ["Macros", data.convertMacros],
    ["Subroutines|Subrutinas", data.convertSubroutines],
    ["User Distributions|Distribuciones del Usuario|Distribuciones de Usuario", data.convertDistributions],
    ["Table Functions|Funciones de Tabla|Funciones de Tablas|Tablas de Funciones", data.convertTableFunctions],
    ["External Files|Archivos Externos", data.convertFiles],
    ["Streams|Flujos|Secuencias", data.convertStreams],
    [downtimeTitles("Clock", "Reloj"), convertDowntimes("clock")],
    [downtimeTitles("Usage", "Uso"), convertDowntimes("usage")],
    [downtimeTitles("Entry", "Entrada|Entradas"), convertDowntimes("entry")],
    [downtimeTitles("Setup", "Preparación|Setup"), convertDowntimes("setup")],
    [downtimeTitles("Called", "Llamada"), convertDowntimes("called")],
    [networksTitle, ifFilled(convertNetworks)],
    ["Interfaces", ifFilled(convertInterfaces)],
    ["Mapping|Mapeo", ifFilled(convertMappings)],
    ["Nodes|Nodos", ifFilled(convertNodes)],
    ["Work Searches|Búsquedas de Trabajo", ifFilled(convertWorkSearches)],
    ["Park Searches|Búsquedas de Estacionamiento", ifFilled(convertParkSearches)],
    ["Node Logic|Node Entry/Exit Logic|Lógica de Nodos", ifFilled(convertNodeLogic)],
    ["Resource Points", ifFilled((_, { out }) => out.comment("The points at which resources are drawn are left out."))],
    ["Shift Assignments|Shifts|Asignación de Turnos|Asignaciones de Turnos|Turnos", ifFilled(convertShifts)],
    ["Arrival Cycles|Ciclos de Arribos|Ciclos de Arribo|Ciclos de Llegadas", ifFilled(convertCycles)],
    ["Cost|Costs|Costos", unsupported("A table of costs")],
    ["Conveyors|Transportadores|Bandas", unsupported("A table of conveyors")],
  ];
}
