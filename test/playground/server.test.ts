import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, root, scratchFolder } from "../support/cli.js";
import { startPlayground } from "./support.js";

/** Unlike `fetch`, this sends the path and the Host header as they are given. */
function ask(address: string, path: string, options = {}): Promise<{ status: number; body: string }> {
  return new Promise((resolve, reject) => {
    const onResponse = async (response) =>
      resolve({ status: response.statusCode, body: Buffer.concat(await response.toArray()).toString() });
    request(address, { path, agent: false, ...options }, onResponse)
      .on("error", reject)
      .end();
  });
}

test("serves its assets and the named file, and nothing else", async () => {
  const cwd = scratchFolder({ "a.hmd": "x = 1", "other.hmd": "y = 2" });
  const { address } = await startPlayground(["a.hmd"], { cwd });
  for (const path of ["/", "/?x", "/index.html", "/page.js", "/page.css", "/icon.svg", "/LICENSES.txt", "/file.json"]) {
    expect((await ask(address, path)).status, path).toBe(200);
  }
  const others = ["/a.hmd", "/other.hmd", "/main.d.ts", "/../index.js", "/%2e%2e/index.js", "//page.js", "/%"];
  for (const path of others) expect((await ask(address, path)).status, path).toBe(404);
  expect(await ask(address, "/", { method: "HEAD" })).toEqual({ status: 200, body: "" });
  for (const method of ["POST", "PUT", "DELETE", "OPTIONS"]) {
    expect((await ask(address, "/file.json", { method })).status, method).toBe(405);
  }
  const statusFor = async (host) => (await ask(address, "/file.json", { headers: { host } })).status;
  for (const host of ["localhost:8080", "LOCALHOST", "[::1]:1"]) expect(await statusFor(host), host).toBe(200);
  for (const host of ["example.test", "localhost.example.test", "127.0.0.1.example.test:80"]) {
    expect(await statusFor(host), host).toBe(403);
  }
});

test("has no file unless one is named", async () => {
  const { address } = await startPlayground();
  expect((await ask(address, "/file.json")).status).toBe(404);
  expect((await ask(address, "/")).body).not.toContain("file.json");
});

test("decodes the file as the compiler does, and reads it anew each time", async () => {
  const cwd = scratchFolder({ "in/Shop.SIM": Buffer.from("\uFEFFentity Größe\r\n", "utf16le") });
  const { address } = await startPlayground(["in/Shop.SIM"], { cwd });
  const file = async () => JSON.parse((await ask(address, "/file.json")).body);
  expect(await file()).toEqual({
    language: "model",
    name: "Shop.SIM",
    text: "entity Größe\n",
    home: expect.any(String),
  });
  writeFileSync(join(cwd, "in/Shop.SIM"), Buffer.from("entity Caf\xe9", "latin1"));
  expect((await file()).text).toBe("entity Café");
  rmSync(join(cwd, "in/Shop.SIM"));
  expect(await ask(address, "/file.json")).toMatchObject({ status: 404, body: expect.stringContaining("cannot read") });
});

test("keeps what came from standard input", async () => {
  const { address } = await startPlayground(["-"], { input: "x = 1" });
  for (const _ of [1, 2]) expect(JSON.parse((await ask(address, "/file.json")).body).text).toBe("x = 1");
});

test("says what keeps it from starting", async () => {
  const { port } = new URL((await startPlayground()).address);
  const cwd = scratchFolder({ "zeros.hmd": `${"x = 1\n".repeat(300)}\0` });
  for (const [args, status, message] of [
    [["--port", port], 1, `port ${port} is already in use; choose another with --port`],
    [["--port", "65536"], 2, "from 0 to 65535"],
    [["--port", ""], 2, "from 0 to 65535"],
    [["absent.hmd"], 1, "cannot read absent.hmd"],
    [["."], 1, "it is a folder"],
    [["zeros.hmd"], 1, "not a text file"],
  ]) {
    expect(cli(["playground", ...args], { cwd })).toEqual({
      status,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  }
});

test("ships the notices of its libraries, which users do not install", () => {
  const notices = readFileSync(join(root, "dist/playground/LICENSES.txt"), "utf8");
  for (const name of ["@codemirror/view", "@lezer/lr", "style-mod", "astring", "@dagrejs/graphlib"])
    expect(notices).toContain(`\n${name}\n`);
  const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect(Object.keys(dependencies).filter((name) => /codemirror|lezer/.test(name))).toEqual([]);
});

test("serves the data files that the model or a scenario names, and no others", async () => {
  const model = `array A[2] real
parameter Path = "a.csv"
scenario Other
  Path = "sub\\b.csv"
end_scenario
import A from Path
file Gone read "gone.txt"
file Outside read "../outside.txt"
file Folder read "sub"
file Log write "log.txt"
this line is an error`;
  const files = { "a.csv": "1", "sub/b.csv": "22", "log.txt": "3", "private.csv": "4", "m.sim": model };
  const cwd = scratchFolder({
    "outside.txt": "5",
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`in/${name}`, text])),
  });
  const { address } = await startPlayground(["in/m.sim"], { cwd });
  const data = (address, path) => ask(address, `/data?${new URLSearchParams({ path })}`);
  expect(JSON.parse((await ask(address, "/data.json")).body).files).toMatchObject([
    { path: "a.csv", size: 1 },
    { path: "gone.txt", problem: expect.stringContaining("no such file") },
    { path: "../outside.txt", problem: expect.stringContaining("--allow-outside") },
    { path: "sub", problem: "it is not a regular file" },
    { path: "sub\\b.csv", size: 2 },
  ]);
  expect(await data(address, "sub\\b.csv")).toEqual({ status: 200, body: "22" });
  for (const path of ["private.csv", "log.txt", "m.sim", "../outside.txt", "./a.csv", "gone.txt", ""]) {
    expect((await data(address, path)).status, path).toBe(404);
  }
  const allowing = await startPlayground(["in/m.sim", "--allow-outside"], { cwd });
  expect(await data(allowing.address, "../outside.txt")).toEqual({ status: 200, body: "5" });
});
