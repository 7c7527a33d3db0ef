import { createServer } from "vite";
import { onTestFinished } from "vitest";
import builtPlugin from "../../../dist/plugins/vite.js";

/** Serves `root`, and only that, on loopback until the test ends. Returns its address. */
export async function startDevServer(root, mexec = builtPlugin) {
  const server = await createServer({
    root,
    configFile: false,
    logLevel: "silent",
    plugins: [mexec()],
    server: { host: "127.0.0.1", port: 0, fs: { allow: [root] } },
  });
  onTestFinished(() => server.close());
  await server.listen();
  return server.resolvedUrls.local[0];
}
