// The block below the title: the model's notes, then lines of `Label: value`.

import { refuse } from "../../../source/problem.js";
import type { Section } from "../layout/frames.js";
import { type Cell, type Line, type LogicLine, reworded } from "../layout/line.js";
import { choose, meaningOf } from "../layout/phrases.js";
import * as problems from "../problems.js";
import { logicIn } from "./cells.js";
import type { Conversion } from "./conversion.js";

const labels = {
  notes: "Model Notes|Notes|Notas del Modelo|Notas",
  time: "Time Units|Unidades de Tiempo",
  distance: "Distance Units|Unidades de Distancia",
  initialization: "Initialization Logic|Lógica de Inicialización|Lógica de Inicio|Lógica Inicial",
  termination: "Termination Logic|Lógica de Terminación|Lógica de Finalización|Lógica Final",
};

const timeUnits = {
  sec: "Seconds|Segundos",
  min: "Minutes|Minutos",
  hr: "Hours|Horas",
  day: "Days|Días",
  wk: "Weeks|Semanas",
};

interface Setting {
  readonly kind: keyof typeof labels | undefined;
  readonly label: Cell;
  readonly indent: number;
  readonly value: LogicLine[];
}

export function convertGeneral({ title, lines }: Section, { out, log, hasNetworks }: Conversion): void {
  const { notes, settings } = readSettings(lines.filter((line) => !line.isEmpty));
  out.notes(notes);
  if (notes.length > 0) out.line();
  if (!settings.some(({ kind }) => kind === "time")) log.report(problems.assumedMinutes(title.span));
  for (const { kind, label, value } of settings) {
    log.attempt(() => {
      if (kind === undefined) refuse(problems.unknownSetting(label));
      if (kind === "initialization" || kind === "termination") {
        if (value.length > 0) out.block(kind, reworded(label, ""), () => out.logic(logicIn([{ logic: value }])));
        return;
      }
      const [unit = reworded(label, ""), stray] = value;
      if (stray) refuse(problems.strayText(stray));
      if (kind === "distance" && hasNetworks) {
        out.line(
          "distance_unit ",
          reworded(unit, choose(unit, "distance unit", { ft: "Feet|Pies", m: "Meters|Metres|Metros" })),
        );
      }
      if (kind === "time") out.line("time_unit ", reworded(unit, choose(unit, "time unit", timeUnits)));
    });
  }
}

function readSettings(lines: readonly Line[]): { notes: Cell[]; settings: Setting[] } {
  const notes: Cell[] = [];
  const settings: Setting[] = [];
  let isInNotes = false;
  lines.forEach((line, index) => {
    const current = isInNotes ? undefined : settings.at(-1);
    if (current && line.indent > current.indent + 1) {
      for (const logic of line.logic(0)) current.value.push(logic);
      return;
    }
    const colon = line.grid.indexOf(":");
    const label = line.cell(0, colon < 0 ? Infinity : colon);
    const kind = colon < 0 ? undefined : meaningOf(label, labels);
    const value = colon < 0 ? [] : line.logic(colon + 1).map((logic) => ({ ...logic, depth: logic.depth + colon + 1 }));
    // A wrapped note has one space in front and may hold a colon; a setting has two, and its value stands apart.
    const isSetting = kind !== undefined || (colon >= 0 && line.indent >= 2 && line.isBlank(colon + 1, colon + 3));
    // The label of the notes has been seen printed as question marks.
    const headsNotes = colon >= 0 && kind === undefined && value.length === 0 && startsNote(lines[index + 1]);
    if (startsNote(line) || (isInNotes && !isSetting)) {
      notes.push(line.cell());
      isInNotes = true;
    } else if (kind === "notes" || headsNotes || /^\?+$/.test(label.text)) {
      for (const note of value) notes.push(note);
      isInNotes = true;
    } else {
      settings.push({ kind, label, indent: line.indent, value });
      isInNotes = false;
    }
  });
  return { notes, settings };
}

function startsNote(line: Line | undefined): boolean {
  return line?.grid[line.indent] === "#";
}
