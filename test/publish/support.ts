import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished } from "vitest";
import { cli, scratchFolder } from "../support/cli.js";

/** Publishes `model.sim` of the files. */
export function publish(files: Record<string, string | Uint8Array>, ...flags: string[]) {
  const folder = scratchFolder(files);
  const path = join(folder, "page.html");
  const outcome = cli(["publish", "model.sim", "--out", "page.html", ...flags], { cwd: folder });
  const simulate = (...more: string[]) =>
    JSON.parse(cli(["simulate", "model.sim", "--json", ...more], { cwd: folder }).stdout);
  return { ...outcome, folder, path, address: pathToFileURL(path).href, simulate };
}

/** Opens the page, and returns what a reader does with it. An error in the page, or a request, fails the test. */
export async function read(page, address: string) {
  const complaints = [];
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || complaints.push(request.url()));
  onTestFinished(() => expect(complaints).toEqual([]));
  await page.goto(address);
  const status = page.locator(".actions [role=status]");
  const press = (name: string) => page.getByRole("button", { name, exact: true }).first().click();
  const ended = async () => {
    await status.filter({ hasText: /Finished|failed|Stopped/ }).waitFor();
    return status.innerText();
  };
  return {
    status,
    press,
    ended,
    field: (name: string) => page.getByRole("textbox", { name, exact: true }),
    text: (selector: string) => page.locator(selector).innerText(),
    async run() {
      await press("Run");
      return ended();
    },
    /** For each alternative its mean and then, but for the first, its difference and the ends of that. */
    card: (heading: string, remark = "") =>
      page
        .locator(".card", { has: page.getByRole("heading", { name: heading, exact: true }), hasText: remark })
        .locator("data")
        .evaluateAll((all) => all.map(({ value }) => Number(value))),
  };
}

/** What `card` should give, from the scenarios that the command compared. */
export function cardOf(scenarios, figureIn) {
  return scenarios.flatMap(({ summary, differences }) => [
    figureIn(summary).mean,
    ...(differences ? [figureIn(differences).mean, ...figureIn(differences).interval] : []),
  ]);
}

export const desk = `// A help desk,
// for one day.
//
//   Not for the reader.

run 480
entity Call
location Line capacity inf
resource Agent units Agents

// How many answer the phone.
parameter Agents = 2 from 1 to 6
parameter Mean_Gap = 3.0 from 1 to 10 // Minutes between calls.
parameter Talk = E(5)
parameter Wrap_Up = 0

// One more from the start.
scenario Third_Agent
    Agents = 3
end_scenario

scenario Quiet
    Mean_Gap = 6
end_scenario

arrival Call at Line every E(Mean_Gap, 2)
process Call at Line
    USE Agent FOR Talk + Wrap_Up
routing 1
    Call to EXIT
end_process
`;
