// What `require("mexec/webpack")` gives: see the end of webpack.ts.
import type * as plugin from "./webpack.js" with { "resolution-mode": "import" };

declare const mexec: typeof plugin.default & { default: typeof plugin.default };

declare namespace mexec {
  type PluginOptions = plugin.PluginOptions;
}

export = mexec;
