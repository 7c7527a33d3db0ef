// Figures that must not depend on a restart, on an empty replication, or on how an element is named.
import { expect, test } from "vitest";
import { compileModel, renderReport } from "../../src/model/index.js";
import { csvFiles } from "../../src/model/report/csv.js";
import { output, run } from "./support/models.js";

const visit = (logic: string) => `entity A\nprocess A at L\n${logic}\nrouting 1\nA to EXIT\nend_process\n`;

test.each([
  ["", ""],
  ["warmup 1.5", ""],
  ["", "RESET STATS"],
])("pick fewest takes two units in turn, whatever restarts the figures: %s%s", (warmup, reset) => {
  const source = `${warmup}
    location L units 2 pick fewest
    attribute Seen integer on location
    arrival A at L occurrences 4 every 2
    ${visit(`INC Seen DISPLAY Seen WAIT 1 ${reset}`)}`;
  expect(output(source)).toEqual(["1", "1", "2", "2"]);
});

test("a replication without a trip to park has no average of them", () => {
  // Only the second replication has a job. The way home is 150 ft, at 150 ft a minute.
  const { summary } = compileModel(`run 20
    location L
    network Net
      path H to W length 150
      interface L at W
    end_network
    resource R on Net home H return_home
    arrival A at L occurrences GETREPLICATIONNUM() - 1
    ${visit("USE R FOR 1")}`).run({ replications: 2 });
  expect(summary.resources.R).toMatchObject({
    tripsToPark: { count: 2, mean: 0.5 },
    averageTravelToPark: { count: 1, mean: 1 },
  });
});

test("a resource called constructor has costs", () => {
  const source = `run 120\nlocation L\nresource constructor cost 60\narrival A at L\n${visit("USE constructor FOR 60")}`;
  expect(run(source).resources.constructor).toMatchObject({ costs: { usage: 60, nonUse: 60, total: 120 } });
});

test("a resource called __proto__ keeps its time off shift to itself", () => {
  const calendar = "calendar Day\nwork Mon-Fri 08:00 to 16:00\nend_calendar";
  const { resources } = run(`run 24 hr\nresource __proto__\n${calendar}\nshift Day for __proto__`);
  expect(Object.values(resources)).toMatchObject([{ offShiftTime: 16 * 60 }]);
  expect({}).not.toHaveProperty("offShiftTime");
});

// Each Zz is a name of another kind.
const everyKind = `run 30
  parameter Zza = 1 from 1 to 2
  scenario Zzb
    Zza = 2
  end_scenario
  entity Zzc cost 1
  location Zzd cost 60
  location Zze units 2 cost 60
  network Zzf nonpassing
    path Zzg to Far length 150
    interface Zzd at Zzg
    interface Zze at Far
  end_network
  resource Zzh on Zzf return_home cost 60
  resource Zzi units 2 cost 60
  resource Spare
  macro Zzj = Zzi OR Spare
  variable Zzk integer
  calendar Day
    work Mon-Sun 00:00 to 00:20
  end_calendar
  shift Day for Zzd, Zze, Zzh, Zzi
  arrival Zzc at Zzd every 2
  process Zzc at Zzd
    USE Zzi FOR Zza
    INC Zzk
    IF GETREPLICATIONNUM() = Zza THEN LOG "Zzl", 0
    IF Zzk = 2 THEN REPORT AS "Zzm"
  routing 1
    Zzc to Zze do MOVE WITH Zzh THEN FREE
  end_process
  process Zzc at Zze
  routing 1
    Zzc to EXIT
  end_process`;

const awkward = `constructor __proto__ toString valueOf hasOwnProperty isPrototypeOf __defineGetter__
  toJSON byUnit states interval exits replication`.split(/\s+/);

function outputsOf(source: string, [parameter, , entity]: string[]) {
  const model = compileModel(source);
  const comparison = model.compare({ replications: 2, timeline: true });
  const best = model.optimize({ vary: parameter, maximize: `entities.${entity}.exits - ${parameter}`, budget: 10 });
  const csv = csvFiles(comparison.scenarios).flatMap(({ lines }) => [...lines]);
  // The sizes of a drawing, and the places to break a line, depend on the lengths of its names.
  const page = renderReport(comparison).replace(/<svg.*?<\/svg>|<wbr>/gs, "");
  return [JSON.stringify(comparison), JSON.stringify(best), csv.join(""), page];
}

test("no figure depends on a name that JavaScript, or a result, also has a use for", () => {
  const plain = awkward.map((_, index) => `Zz${String.fromCharCode(97 + index)}`);
  const expected = outputsOf(everyKind, plain);
  for (const turn of awkward.keys()) {
    const names = [...awkward.slice(turn), ...awkward.slice(0, turn)];
    const rename = (text: string) => text.replace(/Zz[a-m]/g, (name) => names[plain.indexOf(name)]);
    expect(outputsOf(rename(everyKind), names)).toEqual(expected.map(rename));
  }
  expect(Object.keys(Object.prototype)).toEqual([]);
});
