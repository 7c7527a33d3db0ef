import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import { expect } from "vitest";
import { browserName, browserTest } from "../support/browser.js";
import { scratchFolder } from "../support/cli.js";
import { eventually, startPlayground, triangle, twoTabs, visit, visitPlayground } from "./support.js";

/** Never change this link: every release must open it. */
const firstFormat =
  "#v1.eJxdzc0JwkAQBeBWhmcO_izB9eeyIFiEx4AsZlwD2YkkKwri3asV2IUN2ImVSMSIyW3m8c28M3Ir7mAdw8DbTVlAQayvV1c-H887xzufQiHwKTSGVmVmxeWcCNFoQUtNQ4o09eh1vSXCkq4_LpFAC_J84k2_OVE0U6QHUKg4hExcBXP-Vhs0Cuo3xlUo9jDQ4_F_GmkYTFruyFzDSLddvC0LXz_oxKEunHbCfZFJqGAwx-XyBql3WtQ";

const linkTo = (data: unknown) => `#v1.${deflateSync(JSON.stringify(data)).toString("base64url")}`;

browserTest("opens a link of the first format, and makes links as the manual describes them", async (page) => {
  const { address } = await startPlayground();
  const user = await visit(page, address + firstFormat);
  await user.source().toBe("macro Triangle\n  += @1 * $1 # ∑\nend_macro\nt = mexec(Triangle, 4, 1)");
  await user.shows("#result").toBe("10100");
  await user.plot("sweep").toContain("5 points. From $1 = 1: result 5050, to $1 = 3: result 15150.");

  if (browserName === "chromium") await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await user.type("π = 3 # 🥧");
  await page.getByRole("button", { name: "Copy link" }).click();
  await user.shows("#notices").toContain("copied");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link.startsWith(`${address}#v1.`)).toBe(true);
  const data = JSON.parse(inflateSync(Buffer.from(link.split("#v1.")[1], "base64url")).toString());
  expect(data).toMatchObject({ language: "macro", name: "größe.hmd", text: "π = 3 # 🥧" });

  await page.evaluate(() => void Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await page.getByRole("button", { name: "Copy link" }).click();
  expect(await page.getByLabel("Copy this link").inputValue()).toBe(link);
});

browserTest("explains a link that it cannot open, and keeps the text", async (page) => {
  const { address } = await startPlayground();
  const user = await visit(page, `${address}#v1.`);
  await user.shows("#notices").toContain("damaged");
  await user.type("mine = 1");
  for (const [fragment, message] of [
    [firstFormat.slice(0, -3), "damaged"],
    [firstFormat.replace("v1", "v2"), "made by a newer mexec"],
    [`${firstFormat.slice(0, 60)}AA${firstFormat.slice(62)}`, "damaged"],
    ["#what", "damaged"],
    [linkTo(null), "damaged"],
    [linkTo({ language: "macro", name: "a", text: 1 }), "damaged"],
    [linkTo({ language: "macro", name: "a", text: " ".repeat(26e6) }), "damaged"],
  ]) {
    await page.getByRole("button", { name: "Dismiss" }).click();
    await page.goto(address + fragment);
    await user.shows("#notices").toContain(message);
    await user.source().toBe("mine = 1");
  }
});

browserTest("a save that comes between a link and its event does not lose the link", async (page) => {
  const user = await visit(page, (await startPlayground()).address);
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await user.type("mine = 1");
  await page.evaluate(() => {
    location.hash = "#what";
    document.dispatchEvent(new Event("visibilitychange"));
  });
  await page.clock.resume();
  await user.shows("#notices").toContain("damaged");
  await user.source().toBe("mine = 1");
});

browserTest("keeps the text across a reload, and whatever else is opened", async (page) => {
  const cwd = scratchFolder({ "own.hmd": "own = 1" });
  const { address } = await startPlayground(["own.hmd"], { cwd });
  const user = await visit(page, address);
  await user.shows("#output").toBe("own = 1");
  writeFileSync(join(cwd, "own.hmd"), "own = 2");
  await page.reload();
  await user.shows("#output").toBe("own = 2");

  await user.type(triangle);
  await page.reload();
  await user.source().toBe(triangle);
  await page.getByLabel("Stop at").fill("5");
  await page.reload();
  await user.shows("#result").toBe("15");

  await user.open("series.hmd");
  await user.source().toContain("Basel");
  await user.type("second = 2");
  await page.goto(address + firstFormat);
  await user.shows("#result").toBe("10100");
  await user.type("third = 3");
  await user.open(/^own.hmd$/);
  await user.source().toBe("own = 2");
  expect(page.url()).toBe(address);

  await page.reload();
  for (const [label, text] of [
    ["own.hmd, edited", triangle],
    ["größe.hmd, edited", "third = 3"],
    ["series.hmd, edited", "second = 2"],
  ]) {
    await user.open(label);
    await user.source().toBe(text);
  }
  page.once("dialog", (dialog) => dialog.accept());
  await page.getByRole("button", { name: "Delete draft" }).click();
  await eventually(() => page.locator("#picker option", { hasText: "edited" }).count()).toBe(2);
});

browserTest("keeps both texts when two tabs edit one draft", async (blank) => {
  const { address } = await startPlayground();
  const [page, otherPage] = await twoTabs(blank);
  const drafts = () =>
    page.evaluate(() =>
      Object.values(localStorage)
        .map((json) => JSON.parse(json).text)
        .sort(),
    );
  const one = await visit(page, address);
  await one.type("a = 0");
  await eventually(drafts).toEqual(["a = 0"]);
  const other = await visit(otherPage, address);
  await other.source().toBe("a = 0");
  await other.type("a = 1");
  await eventually(drafts).toEqual(["a = 1"]);
  await one.type("a = 2");
  await eventually(drafts).toEqual(["a = 1", "a = 2"]);
});

for (const [state, prepare] of Object.entries({
  forbidden: () =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Access is denied.", "SecurityError");
      },
    }),
  full: () => {
    // In Firefox this also runs in documents that have no storage.
    try {
      localStorage.length;
    } catch {
      return;
    }
    localStorage.setItem("mexec.playground.draft.v1.broken", "{");
    for (let size = 1 << 22, count = 0; size >= 1; ) {
      try {
        localStorage.setItem(`filler${count++}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  },
})) {
  browserTest(`works on, and warns, when the storage is ${state}`, async (page) => {
    await page.addInitScript(prepare);
    const user = await visitPlayground(page);
    await user.type(triangle);
    await user.shows("#output").toBe("t = 10");
    await user.shows("#notices").toContain("will not outlast this page");
    await user.open("series.hmd");
    await user.source().toContain("Basel");
    await user.open("roots.hmd, edited");
    await user.source().toBe(triangle);
    if (browserName === "firefox") {
      // Playwright hears of no such dialog there.
      expect(await page.evaluate(() => dispatchEvent(new Event("beforeunload", { cancelable: true })))).toBe(false);
      return;
    }
    const [dialog] = await Promise.all([
      page.waitForEvent("dialog"),
      page.evaluate(() => void setTimeout(() => location.reload())),
    ]);
    expect(dialog.type()).toBe("beforeunload");
    await dialog.dismiss();
    await user.source().toBe(triangle);
  });
}

browserTest("shows the names and text of a link only as text", async (page) => {
  const markup = "<u id=stray>x</u>";
  const { address } = await startPlayground();
  const text = `macro M\n  $1 # ${markup}\nend_macro`;
  const user = await visit(
    page,
    address + linkTo({ language: "macro", name: markup, text, settings: { "M.$1": markup } }),
  );
  await user.shows("#result").toContain("<");
  await user.shows("#picker option:checked").toContain(markup);
  await user.type(`macro M\n  ${markup}\nend_macro`);
  await user.shows("#problems").toContain("<");
  expect(await page.locator("#stray").count()).toBe(0);
});

/** Never change this draft: every release must open it. */
const firstDraft = `{"language":"macro","name":"old.hmd","text":${JSON.stringify(triangle)},"settings":{"Triangle.stop":"100"},"id":"1-2","editedAt":1700000000000}`;

browserTest("opens a draft of the first format, and names drafts and tells them apart", async (page) => {
  await page.addInitScript((draft) => {
    try {
      if (localStorage.length > 0) return;
    } catch {
      return;
    }
    localStorage.setItem("mexec.playground.draft.v1.1-2", draft);
    localStorage.setItem("mexec.playground.draft.v1.0-1", draft.replace("t = ", "other = ").replace("1700", "1600"));
  }, firstDraft);
  const user = await visitPlayground(page);
  await user.shows("#result").toBe("5050");
  const labels = () => eventually(() => page.locator('[label="Your drafts"] option').allTextContents());
  await labels().toEqual([
    expect.stringMatching(/^old.hmd, edited .*: t = mexec\(Triangle, 4, 1\)$/),
    expect.stringMatching(/^old.hmd, edited .*: other = mexec/),
  ]);
  page.once("dialog", (dialog) => dialog.accept("sums"));
  await user.click("Rename draft");
  await page.reload();
  await labels().toEqual([expect.stringMatching(/^sums.hmd, edited/), expect.not.stringContaining("other =")]);
  await user.shows("#result").toBe("5050");
  expect(await user.download("Download source")).toEqual({ name: "sums.hmd", text: triangle });
});

browserTest("does not delete what another tab has written, and tells a tab whose draft has gone", async (blank) => {
  const { address } = await startPlayground();
  const [page, otherPage] = await twoTabs(blank);
  const drafts = () =>
    eventually(() => page.evaluate(() => Object.values(localStorage).map((json) => JSON.parse(json).text)));
  page.on("dialog", (dialog) => dialog.accept());
  const one = await visit(page, address);
  await one.type("a = 0");
  await drafts().toEqual(["a = 0"]);
  const other = await visit(otherPage, address);
  await other.type("a = 1");
  await drafts().toEqual(["a = 1"]);

  await one.click("Delete draft");
  await one.shows("#notices").toContain("was not deleted");
  await one.source().toBe("a = 1");
  await drafts().toEqual(["a = 1"]);

  await one.click("Delete draft");
  await drafts().toEqual([]);
  await other.shows("#notices").toContain("deleted in another tab");
  await other.click("Keep it");
  await drafts().toEqual(["a = 1"]);
});

/** With nothing of this tab's own to go by. */
async function follow(page, link: string) {
  await page.evaluate(() => localStorage.clear());
  await page.goto("about:blank");
  await page.goto(link);
}

browserTest("a link and a reload keep the tab, the zoom and the page of the trace", async (page) => {
  const user = await visitPlayground(page);
  const picture = (id) => eventually(() => page.locator(`#${id}:visible [role=img]`).getAttribute("aria-label"));
  await user.type("macro Q(a, b)\n  a + b\nend_macro\nmexec(Q, 1, 0, 0)");
  for (const [tab, id] of [
    ["Heat map", "heat"],
    ["Orbits", "orbit"],
  ]) {
    await page.getByRole("tab", { name: tab }).click();
    await picture(id).toContain("a from -2 to 2");
    await user.click("Zoom in");
    await follow(page, await user.link());
    await picture(id).toContain("a from -1 to 1");
  }
  await page.getByRole("tab", { name: "Heat map" }).click();
  await page.reload();
  await picture("heat").toContain("a from -1 to 1");

  await page.getByRole("tab", { name: "Trace" }).click();
  await page.getByLabel("Stop at").fill("300");
  await user.shows("#trace-range").toBe("Rows 1 to 250");
  await user.click("Later");
  await page.reload();
  await user.shows("#trace-range").toBe("Rows 251 to 300 of 300");
});

browserTest("a link and a reload keep the animation's tab and its fields", async (page) => {
  const user = await visitPlayground(page);
  await user.open("untitled.sim");
  await page.getByRole("tab", { name: "Animation" }).click();
  await page.locator("#film-from").fill("2 hours");
  await page.locator("#film-replication").fill("3");
  for (const comeBack of [() => page.reload(), async () => follow(page, await user.link())]) {
    await comeBack();
    await user.shows(".extent").toMatch(/^Holds 12\d[\d.]* to 480 min/);
    expect(await page.locator("#film-replication").inputValue()).toBe("3");
  }
});
