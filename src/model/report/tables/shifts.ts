import type { FigureSet } from "./layout.js";

export const shiftFigures: FigureSet = {
  tables: [
    {
      name: "shifts",
      title: "Shifts",
      subject: "Member",
      rows: ({ locations, resources, resourceGroups }) =>
        [locations, resources, resourceGroups]
          .flatMap((table) => Object.entries<object>(table))
          .filter(([, row]) => "overtime" in row),
      columns: {
        scheduledTime: "Scheduled time",
        overtime: "Overtime",
        breakTime: "On break",
        offShiftTime: "Off shift",
      },
      after: "resource-states",
    },
  ],
};
