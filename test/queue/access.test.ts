// What a queue refuses, and what guards the server and the workers.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { compileModel } from "../../dist/model/index.js";
import { createQueue } from "../../dist/queue/index.js";
import { scratchFolder } from "../support/cli.js";
import { copyOfCommand, hasRedis, inspect, mexec, shop, startServer } from "./support.js";

const files = {
  "shop.sim": shop,
  "keep.sim": `${shop}\narray Seen[1] real keep`,
  "prompt.sim": 'variable Size real\ninitialization\n  IF Size = 0 THEN PROMPT "How many?", Size\nend_initialization',
};

describe.skipIf(!hasRedis)("a queue", () => {
  test("refuses by name what a worker cannot do", async () => {
    const { address } = await startServer();
    const cwd = scratchFolder(files);
    for (const [command, status, message] of [
      ["simulate keep.sim", 1, "an array with `keep`"],
      ["simulate prompt.sim", 1, "PROMPT (line 3)"],
      ["simulate shop.sim --externals mine.js", 2, "--externals cannot be used with --queue"],
      ["simulate shop.sim --events events.csv", 2, "--events cannot be used with --queue"],
      ["simulate shop.sim --threads 2", 2, "cannot be used with option '--threads"],
    ]) {
      const ended = await mexec([...command.split(" "), "--queue", address], { cwd }).ended;
      expect(ended).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
    }

    const queue = createQueue({ address });
    for (const options of [{ externals: {} }, { onPrompt() {} }, { onEvent() {} }]) {
      await expect(queue.run(compileModel(shop), options)).rejects.toThrow(`cannot take ${Object.keys(options)}`);
    }
    await expect(queue.run(compileModel(files["keep.sim"]))).rejects.toMatchObject({ code: "unfit-for-queue" });
    await expect(queue.run({ run() {} })).rejects.toThrow("needs a model from compileModel");
  });

  test("is left out by --threads, and has no address of its own", async () => {
    const server = await startServer();
    await server.stop();
    const options = { cwd: scratchFolder(files), env: { MEXEC_QUEUE: server.address } };
    expect((await mexec(["simulate", "shop.sim", "--threads", "1"], options).ended).status).toBe(0);
    const { status, stderr } = await mexec(["worker"], { env: { MEXEC_QUEUE: "" } }).ended;
    expect([status, stderr]).toEqual([2, expect.stringContaining("needs the address of a queue")]);
    expect(() => createQueue({ address: "" })).toThrow("needs the option address");
  });

  test("names the packages that it lacks", async () => {
    const { address } = await startServer();
    const options = { path: copyOfCommand().path, env: { NODE_PATH: "" } };
    const { status, stderr } = await mexec(["worker", "--queue", address], options).ended;
    expect([status, stderr]).toEqual([1, expect.stringContaining("npm install bullmq ioredis")]);
  });

  test("writes no file that the model does not declare, whatever the server holds", async () => {
    const server = await startServer();
    await server.addWorker();
    const { redis, studies } = await inspect(server);
    const queue = createQueue({ address: server.address, onNotice() {} });
    const model = compileModel(
      'file Diary write "diary.txt"\ninitialization\n  XWRITE Diary, "day"\nend_initialization',
    );
    const written = [];
    const options = { replications: 2, writeFile: (...file) => written.push(file) };
    const controller = new AbortController();
    const stopping = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(queue.run(model, { ...options, ...stopping })).rejects.toThrow("aborted");

    const [key] = await studies();
    for (const [batch, bytes] of Object.entries(await redis.hgetallBuffer(key))) {
      await redis.hset(key, batch, deflateRawSync(`${inflateRawSync(bytes)}`.replaceAll("diary.txt", "other.txt")));
    }
    const refusal = { code: "damaged-result", message: expect.stringContaining("it writes other.txt") };
    await expect(queue.run(model, options)).rejects.toMatchObject(refusal);
    await queue.run(model, options);
    expect(written).toEqual([["diary.txt", "dayday"]]);
  });

  test("works over TLS, for a user who has only mexec's keys, and never prints the password", async () => {
    const cwd = scratchFolder(files);
    const [key, certificate] = [join(cwd, "key.pem"), join(cwd, "certificate.pem")];
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext".split(" ");
    execFileSync("openssl", [...request, "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate], {
      stdio: "pipe",
    });
    const { port } = await startServer((port) => [
      ...`--port 0 --tls-port ${port} --tls-auth-clients no --user default off`.split(" "),
      ..."--user mexec on >open/sesame ~mexec:* +@all -@dangerous +info +client|list".split(" "),
      ...["--tls-cert-file", certificate, "--tls-key-file", key],
    ]);
    const at = (password) => `rediss://mexec:${password}@127.0.0.1:${port}/2`;
    const address = at("open%2Fsesame");
    const env = { NODE_EXTRA_CA_CERTS: certificate, MEXEC_QUEUE: address };
    const worker = mexec(["worker", "--threads", "1"], { env });
    await worker.says(`takes jobs from rediss://127.0.0.1:${port}/2, on 1 thread`);

    for (const [flags, changes, status, message] of [
      [[], {}, 0, ""],
      [[], { NODE_EXTRA_CA_CERTS: "" }, 1, "self-signed certificate"],
      [["--queue", at("shut-sesame")], {}, 1, "refuses: WRONGPASS"],
      [["--queue", at("open/sesame")], {}, 2, "write / as %2F"],
      [[`--queu=${address}`], {}, 2, "unknown option"],
      [[address], {}, 2, "one argument too many"],
    ]) {
      const ended = await mexec(["simulate", "shop.sim", ...flags], { cwd, env: { ...env, ...changes } }).ended;
      expect(ended).toMatchObject({ status, stderr: expect.stringContaining(message) });
      expect(ended.stdout + ended.stderr).not.toContain("sesame");
    }
    const { stderr } = await worker.stop("SIGTERM");
    expect(stderr.split("\n").slice(1)).toEqual(["working on shop.sim", ""]);
  });
});
