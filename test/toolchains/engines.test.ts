// Portable macros and models give the same bits on every engine, and on each, `map` gives those of the plain call.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { transpile } from "../../dist/index.js";
import { browserTest, firstLog, serve } from "../support/browser.js";
import { root, scratchFolder } from "../support/cli.js";
import { nodeFolder, nodeReleases } from "./nodes.mjs";
import { binaryTest, run, tool } from "./support.js";

const standardMap = `macro M(start)
    var angle = start, speed = 0.5
    speed += 1.2 * sin(angle)
    angle += speed
    last : angle
end_macro`;

const model = `run 2000
entity Job
location Line capacity inf
resource Clerk units 2
arrival Job at Line every E(2)
process Job at Line
    USE Clerk FOR W(1.5, 1) + G(0.7, 1) + L(1, 0.5) + B(2, 3, 0, 1) + EXP(N(-2, 0.2)) + LN(2 + RAND(1)) ** 1.5 / 9
routing 1
    Job to EXIT
end_process`;

const precompiled = transpile(standardMap, { math: "portable", vectorize: true }).code;

/** It leaves a digest of each thing that it computes in `globalThis.findings`, as JSON. */
const survey = `
  import { compile } from "./dist/index.js";
  import { compileModel } from "./dist/model/index.js";
  import { argumentsFrom } from "./test/math/support.ts";
  import { M as Precompiled } from "data:text/javascript;base64,${Buffer.from(precompiled).toString("base64")}";

  function digest(values) {
    const plain = Float64Array.from(values, (value) => (Number.isNaN(value) ? 0.123 : value));
    return new Uint32Array(plain.buffer).reduce((hash, word) => Math.imul(hash ^ word, 0x01000193) ^ (hash >>> 15), 1);
  }
  const count = 200_000;
  const [xs, ys] = [1, 2].map((seed) => Float64Array.from(argumentsFrom(seed, count)));
  const calls = [
    ..."sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp exp10 expm1 log log1p log2 log10 cbrt erf erfc gamma lgamma"
      .split(" ").map((name) => name + "(x)"),
    ...["atan2", "hypot", "random", "normal"].map((name) => name + "(x, y)"),
    "x ^ y", "hypot(x, y, 1)",
  ];
  const portable = {};
  const mapsAstray = [];
  for (const call of calls) {
    for (const math of ["portable", "engine"]) {
      const { M } = compile("macro M(x, y)\\n" + call + "\\nend_macro", { math }).macros;

      const mapped = M.map(1, xs, ys), astray = xs.filter((x, at) => !Object.is(mapped[at], M(1, x, ys[at])));
      if (astray.length > 0) mapsAstray.push([math, call, astray.length, ...astray.subarray(0, 5)].join(" "));
      if (math === "portable") portable[call] = digest(mapped);
    }
  }
  const starts = xs.subarray(0, 4000).map((_, at) => at / 1000);
  portable.live = digest(compile(${JSON.stringify(standardMap)}, { math: "portable" }).macros.M.map(1000, starts));
  portable.module = digest(Precompiled.map(1000, starts));
  portable.model = JSON.stringify(compileModel(${JSON.stringify(model)}).run({ replications: 4, seed: 7 }));
  globalThis.findings = JSON.stringify({ portable, mapsAstray });
  console.log(globalThis.findings);`;

const { outputFiles } = await build({
  stdin: { contents: survey, resolveDir: root },
  bundle: true,
  write: false,
});
const script = outputFiles[0].text;

const findingsOf = (executable) =>
  JSON.parse(run(executable, ["survey.js"], scratchFolder({ "survey.js": script })).stdout);
let here: unknown;
function expectAsHere(findings) {
  here ??= findingsOf(process.execPath).portable;
  expect(findings).toEqual({ portable: here, mapsAstray: [] });
  expect(findings.portable.module).toBe(findings.portable.live);
}

binaryTest.each([nodeReleases[0], nodeReleases.at(-1)])("Node %s", (release) => {
  expectAsHere(findingsOf(join(nodeFolder(release), "bin/node")));
});

binaryTest("Bun", () => expectAsHere(findingsOf(join(tool("@oven/bun-linux-x64"), "bin/bun"))));

browserTest("Chromium", async (page) => {
  page.setDefaultTimeout(110_000);
  const address = await serve({ "index.html": '<script src="survey.js"></script>', "survey.js": script });
  expectAsHere(JSON.parse(await firstLog(page, address)));
});

const hasFirefox = !spawnSync("firefox-esr", ["--version"]).error;
if (!hasFirefox) process.stderr.write("Skipped, since there is no firefox-esr on PATH: Firefox\n");

test.runIf(hasFirefox)("Firefox", async () => {
  const page = '<script src="survey.js"></script><script>fetch("/", { method: "POST", body: findings })</script>';
  const server = createServer(async (request, response) => {
    if (request.method === "POST") server.emit("findings", Buffer.concat(await request.toArray()));
    const isScript = request.url === "/survey.js";
    response.writeHead(200, { "content-type": `text/${isScript ? "javascript" : "html"}; charset=utf-8` });
    response.end(isScript ? script : page);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  // Without names, it can reach nothing but the page.
  const preferences = { "network.dns.disabled": true, "dom.max_script_run_time": 0, "network.trr.mode": 5 };
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  const profile = scratchFolder({ "user.js": lines.join("") });
  const args = ["--headless", "--no-remote", "--profile", profile, `http://127.0.0.1:${server.address().port}/`];
  const firefox = spawn("firefox-esr", args, {
    stdio: "ignore",
    detached: true,
    env: { ...process.env, HOME: profile },
  });
  onTestFinished(() => {
    process.kill(-firefox.pid, "SIGKILL");
    server.close().closeAllConnections();
  });
  expectAsHere(JSON.parse((await once(server, "findings"))[0]));
});
