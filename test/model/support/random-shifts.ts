// Calendars and shift logic to add to a random model.
import fc from "fast-check";

export const timeOfDay = (minutes) => `${Math.floor(minutes / 60) % 24}:${String(minutes % 60).padStart(2, "0")}`;

const priority = fc.constantFrom(0, 99, 99, 100, 200, 400);
const preLogic = fc.constantFrom("", "", "Timed(2)", "IF RAND(1) < 0.5 THEN SKIP", "WAIT 1 SKIP", "USE R2, 100 FOR 1");
const mainLogic = fc.constantFrom(
  "",
  "",
  "WAIT 9",
  "WAIT 1 PRIORITY 0",
  "WAIT 1 SKIP",
  "USE R1 FOR 2 AND R2, 200 FOR 3",
  "GET R2 WAIT DTLEFT() FREE R2",
);

/** Short days, so that a run of 150 minutes has many. */
export const randomShifts = fc
  .record({
    rows: fc.array(
      fc.record({
        member: fc.constantFrom("L0", "L1", "L1.1", "R1", "R1.2", "R2(1-2)"),
        work: fc.integer({ min: 6, max: 14 }),
        gap: fc.integer({ min: 1, max: 8 }),
        pause: fc.nat(4),
        priorities: fc.tuple(priority, priority, priority, priority),
        logic: fc.tuple(preLogic, mainLogic, preLogic, mainLogic),
      }),
      { minLength: 1, maxLength: 4 },
    ),
    option: fc.constantFrom("", "skip_off_shift_downtimes"),
    handover: fc.constantFrom("", "handover"),
  })
  .map(({ rows, option, handover }) => (plant: string) => {
    const shifts = rows.map(({ member, work, gap, pause, priorities, logic }, index) => {
      const blocks = Array.from({ length: 8 }, (_, day) => day * (work + gap)).map(
        (begin) => `
          work Mon ${timeOfDay(begin)} to ${timeOfDay(begin + work)}
          break Mon ${timeOfDay(begin + work - pause - 2)} to ${timeOfDay(begin + work - pause)}`,
      );
      const sections = ["pre_off_shift", "off_shift", "pre_break", "on_break"].flatMap((heading, at) =>
        logic[at] ? `${heading}\nProbe() ${logic[at]}\nProbe()` : [],
      );
      return `
        calendar C${index}${blocks.join("")}
          work Mon ${timeOfDay(8 * (work + gap))} to 24:00
        end_calendar
        shift C${index} for ${member} from ${7 * index} priorities ${priorities.join()} do\n${sections.join("\n")}\nend_shift`;
    });
    return [plant.replace("resource R1", `resource R1 ${handover}`), option, ...shifts].join("\n");
  });
