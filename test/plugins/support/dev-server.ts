import * as newestVite from "vite";
import { onTestFinished } from "vitest";
import mexec from "../../../dist/plugins/vite.js";

/** Serves `root`, and only that, on loopback until the test ends. Returns its address. */
export async function startDevServer(root, { vite = newestVite, plugin = mexec() } = {}) {
  const server = await vite.createServer({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [plugin],
    server: { host: "127.0.0.1", port: 0, fs: { allow: [root] } },
  });
  onTestFinished(() => server.close());
  await server.listen();
  return server.resolvedUrls.local[0];
}
