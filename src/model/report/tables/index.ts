// The figures that are shown, feature by feature.
import { costFigures } from "./costs.js";
import { entityFigures } from "./entities.js";
import type { FigureSet } from "./layout.js";
import { locationFigures } from "./locations.js";
import { percentileFigures } from "./percentiles.js";
import { resourceFigures } from "./resources.js";
import { shiftFigures } from "./shifts.js";
import { travelFigures } from "./travel.js";
import { variableAndLogFigures } from "./variables.js";

export const figureSets: readonly FigureSet[] = [
  locationFigures,
  resourceFigures,
  shiftFigures,
  travelFigures,
  entityFigures,
  costFigures,
  variableAndLogFigures,
  percentileFigures,
];
