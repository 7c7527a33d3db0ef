// The sections that a listing may have, by their titles.
import { isRuler } from "../layout/columns.js";
import type { Phrases } from "../layout/phrases.js";
import * as problems from "../problems.js";
import { convertArrivals } from "./arrivals.js";
import { type Converter, refuse } from "./cells.js";
import * as data from "./data.js";
import { convertDowntimes } from "./downtimes.js";
import { convertEntities, convertLocations, convertResources } from "./facilities.js";
import { convertProcessing } from "./processing.js";

export const listingTitle: Phrases = ["Formatted Listing of Model", "Listado del modelo formateado"]
  .flatMap((title) => [`${title}:`, title])
  .join("|");

function unsupported(what: string): Converter {
  return ({ title, lines }) => {
    const hasRows = lines.slice(lines.findIndex(isRuler) + 1).some((line) => !line.isEmpty);
    if (hasRows) refuse(problems.unsupported(`${what} (the section \`${title.text}\`)`, title.span));
  };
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
    ["Path Networks|Redes de Ruta|Redes de Rutas|Interfaces|Mapping|Mapeo", unsupported("A path network")],
    ["Work Searches|Park Searches|Node Logic|Node Entry/Exit Logic|Resource Points", unsupported("A path network")],
    ["Shift Assignments|Shifts|Asignación de Turnos|Asignaciones de Turnos|Turnos", unsupported("A shift calendar")],
    ["Arrival Cycles|Ciclos de Arribos|Ciclos de Arribo|Ciclos de Llegadas", unsupported("An arrival cycle")],
    ["Cost|Costs|Costos", unsupported("Costing")],
    ["Conveyors|Transportadores|Bandas", unsupported("A conveyor")],
  ];
}
