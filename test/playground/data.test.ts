import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { read, utils, write } from "@e965/xlsx";
import { expect, test } from "vitest";
import { type DataFile, fileFor } from "../../src/playground/documents/data.js";
import { languageOf } from "../../src/playground/documents/recognise.js";
import { browserTest, downloadOf } from "../support/browser.js";
import { root, scratchFolder } from "../support/cli.js";
import { eventually, startPlayground, visit, visitPlayground } from "./support.js";

/** It shows the sum of a number from each kind of file. */
const adder = `array Rates[2] real
array Plan[2] real
variable x real
import Rates from "data/rates.csv"
import Plan from "plan.xlsx"
export Plan to "out.xlsx" final
file Notes read "notes.txt"
initialization
  READ Notes, x
  DISPLAY "sum " $ (Rates[2] + Plan[2] + x)
end_initialization`;

const reader =
  'file F read "n.txt"\nvariable x real\ninitialization\n  READ F, x\n  DISPLAY "read " $ x\nend_initialization';

const workbook = write(utils.book_new(utils.aoa_to_sheet([[10], [20]]), "Plan"), { type: "buffer", bookType: "xlsx" });

type Contents = Record<string, string | Buffer>;

async function choose(page, button: string, files: Contents) {
  const chosen = Object.entries(files).map(([name, content]) => ({ name, mimeType: "", buffer: Buffer.from(content) }));
  const input = page.locator("#chooser");
  // The dialog is kept shut, since in Firefox Playwright does not hear of every one.
  await input.evaluate((input) => {
    input.wasClicked = false;
    input.onclick = (event) => {
      input.wasClicked = true;
      event.preventDefault();
    };
  });
  await page.getByRole("button", { name: button }).click();
  expect(await input.evaluate(({ wasClicked }) => wasClicked)).toBe(true);
  await input.setInputFiles(chosen);
}

/** On the editor, which would take a file's text for itself. */
function drop(page, files: Contents) {
  const listed = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
  return page.locator("#editor .cm-content").evaluate((editor, listed) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of listed) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    editor.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, listed);
}

/** How many files the browser holds for all drafts. */
const storedFiles = (page) =>
  eventually(() =>
    page.evaluate(async () => {
      // To open it before the page does would make an empty one.
      if ((await indexedDB.databases()).length === 0) return undefined;
      const done = (request) =>
        new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const database = await done(indexedDB.open("mexec.playground.data.v1"));
      return done(database.transaction("files").objectStore("files").count());
    }),
  );

browserTest("takes CSV, a workbook and text, chosen or dropped, and keeps them with the draft", async (page) => {
  const user = await visitPlayground(page);
  await drop(page, { "rates.csv": "1\n2" });
  await user.shows("#notices").toContain("first open the model");
  await drop(page, { "adder.sim": adder, "Rates.CSV": Buffer.from("\uFEFF1\r\n2\r\n", "utf16le"), "spare.csv": "9" });
  await user.shows("#output").toMatch(/^5:\d+ Cannot read plan.xlsx: the page does not have this file/);
  await user
    .shows("#data-files")
    .toMatch(/rates.csv your copy.*plan.xlsx missing.*notes.txt missing.*spare.csv the model does not/s);

  await choose(page, "Choose plan.xlsx", { "plan.csv": "10\n20" });
  await user.shows("#notices").toContain("reads plan.xlsx as a workbook, which plan.csv is not");
  await choose(page, "Choose plan.xlsx", { "plan (1).xlsx": workbook });
  await user.shows("#data-files").toContain("your copy of plan (1).xlsx");
  await choose(page, "Open…", { "notes.txt": "300" });
  await user.shows("#output").toContain("sum 322");
  const { bytes } = await downloadOf(page, () => user.click("out.xlsx"));
  expect(Object.values(read(bytes).Sheets)[0].A2.v).toBe(20);

  // The threads and the film have them too.
  await drop(page, { "notes.txt": "400" });
  await page.getByLabel("Replications").fill("2");
  await user.shows("#output").toMatch(/sum 422.*sum 422/s);
  await page.getByRole("tab", { name: "Animation" }).click();
  await user.shows(".extent").toContain("Holds");
  expect(await page.locator(".trouble").count()).toBe(0);

  await storedFiles(page).toBe(4);
  await page.reload();
  await user.shows("#output").toContain("sum 422");
  await user.click("Remove notes.txt");
  await user.shows("#output").toContain("Cannot read notes.txt");
  page.once("dialog", (dialog) => dialog.accept());
  await user.click("Delete draft");
  await storedFiles(page).toBe(0);
});

browserTest("a link carries the files that the model reads, or says which it lacks", async (page) => {
  const user = await visitPlayground(page);
  await drop(page, { "m.sim": reader, "n.txt": "7", "private.csv": "1" });
  await user.shows("#output").toBe("read 7");
  const link = await user.link();
  await user.shows("#notices").toContain("It carries the text, the settings and n.txt.");
  expect(JSON.parse(inflateSync(Buffer.from(link.split("#v1.")[1], "base64url"))).files).toEqual({
    "n.txt": btoa("7"),
  });

  await choose(page, "Replace n.txt", { "n.txt": `8\n# ${randomBytes(500_000).toString("base64")}` });
  await user.shows("#output").toBe("read 8");
  const lacking = await user.link();
  await user.shows("#notices").toContain("It lacks n.txt");
  await page.goto(lacking);
  await user.shows("#data-files").toContain("n.txt missing");
  await page.goto(link);
  await user.shows("#output").toBe("read 7");
  await user.shows("#data-files").toContain("from the link");
});

browserTest("the named model's data follows the disk, also in a draft, until it is said to be a copy", async (page) => {
  const cwd = scratchFolder({ "m.sim": reader, "n.txt": "1" });
  const server = await startPlayground(["m.sim"], { cwd });
  const user = await visit(page, server.address);
  await user.shows("#output").toBe("read 1");
  rmSync(join(cwd, "n.txt"));
  await user.shows("#data-files").toContain("missing: no such file");
  await user.shows("#output").toContain("Cannot read n.txt");
  writeFileSync(join(cwd, "n.txt"), "22");
  await user.shows("#output").toBe("read 22");
  await user.shows("#picker option:checked").toBe("m.sim");

  await user.type(reader.replace('"read "', '"got "'));
  await storedFiles(page).toBe(1);
  await user.open("roots.hmd");
  writeFileSync(join(cwd, "n.txt"), "333");
  await user.open("m.sim, edited");
  await user.shows("#output").toBe("got 333");

  // Another model of the same name has other data.
  await server.stop();
  await user.shows("#data-files").toContain("no longer follows the disk");
  const { port } = new URL(server.address);
  await startPlayground(["m.sim", "--port", port], { cwd: scratchFolder({ "m.sim": reader, "n.txt": "4" }) });
  await page.reload();
  await user.shows("#output").toBe("got 333");
  await user.shows("#data-files").toContain("no longer follows the disk");
  await user.open(/^m.sim$/);
  await user.shows("#output").toBe("read 4");
});

browserTest("says so when the browser will not keep a file, and again when it is gone", async (page) => {
  await page.addInitScript(() => Object.defineProperty(window, "indexedDB", { value: undefined }));
  const user = await visitPlayground(page);
  await drop(page, { "m.sim": reader, "n.txt": "7" });
  await user.shows("#output").toBe("read 7");
  await user.shows("#notices").toContain("will not outlast this page");
  page.on("dialog", (dialog) => dialog.accept());
  await page.reload();
  await user.shows("#data-files").toContain("missing: the browser has not kept it");
});

test("a file's own name stands for a path only where that cannot be a mistake", () => {
  const [bare, exact, served] = [
    { path: "x.csv", origin: "chosen" },
    { path: "a/x.csv", origin: "chosen" },
    { path: "a/x.csv", origin: "disk" },
  ] as DataFile[];
  expect(fileFor("a\\X.csv", ["a\\X.csv"], [bare])).toBe(bare);
  expect(fileFor("a/x.csv", ["a/x.csv"], [served, exact, bare])).toBe(bare);
  expect(fileFor("a/x.csv", ["a/x.csv", "b/x.csv"], [bare])).toBeUndefined();
  expect(fileFor("b/x.csv", ["b/x.csv"], [served, exact])).toBeUndefined();
});

test("every example is known by its text, and no part of one is taken for the other language", () => {
  for (const name of readdirSync(join(root, "examples")).filter((name) => /\.(hmd|sim)$/.test(name))) {
    const text = readFileSync(join(root, "examples", name), "utf8");
    const language = name.endsWith(".hmd") ? "macro" : "model";
    expect(languageOf(text), name).toBe(language);
    const lines = text.split("\n");
    for (const start of lines.keys()) {
      expect([language, undefined], `${name}:${start + 1}`).toContain(
        languageOf(lines.slice(start, start + 4).join("\n")),
      );
    }
  }
});
