import { expect } from "vitest";
import { transpile } from "../../../src/index.js";
import { browserTest, firstLog, serve } from "../../support/browser.js";
import { macro } from "../support/backends.js";

const files = {
  "index.html": '<!doctype html><script type="module" src="main.js"></script>',
  "tent.js": transpile(macro("first : 0.3|true : &0 < 0.5, $1 * &0, $1 * (1 - &0)"), { vectorize: true }).code,
  "main.js": `import { M } from "./tent.js";
    let kernels = 0;
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
      construct(Instance, parts) {
        const instance = new Instance(...parts);
        kernels++;
        return instance;
      },
    });
    function byHand(count, slope) {
      let x = 0.3;
      for (let k = 1; k < count; k++) x = x < 0.5 ? slope * x : slope * (1 - x);
      return x;
    }
    const slopes = Float64Array.from({ length: 20000 }, (_, index) => 1 + index / 20000);
    const isMapRight = M.map(200, slopes).every((result, index) => result === byHand(200, slopes[index]));
    console.log([isMapRight, M(3e6, 1.9) === byHand(3e6, 1.9), kernels].join(" "));`,
};

browserTest("a vectorised module uses WebAssembly where a policy allows, and JavaScript where not", async (page) => {
  const under = async (policy) => firstLog(page, await serve(files, { "content-security-policy": policy }));
  expect(await under("script-src 'self' 'wasm-unsafe-eval'")).toBe("true true 2");
  expect(await under("script-src 'self'")).toBe("true true 0");
});
