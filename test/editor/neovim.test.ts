// A real editor, set up by the lines of docs/guides/editors.md.
import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { againstHangs, cliPath, root, scratchFolder } from "../support/cli.js";

const hasNeovim = !spawnSync("nvim", ["--version"]).error;
if (!hasNeovim) process.stderr.write("Skipped, since there is no nvim on PATH: the test in a real editor\n");

const session = `
local function await(condition) assert(vim.wait(60000, condition, 10), "timed out") end
local function keys(text) vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(text, true, false, true), "x", false) end
local function ask(method, fields)
  local request = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), fields or {})
  return select(2, next(vim.lsp.buf_request_sync(0, method, request, 60000))).result
end
local seen = {}

vim.cmd("edit shop.sim")
await(function() return #vim.diagnostic.get(0) > 0 end)
seen.filetype, seen.message = vim.bo.filetype, vim.diagnostic.get(0)[1].message
keys("3G$")
local cursor = vim.lsp.util.make_position_params(0, "utf-16").position
local fixes = ask("textDocument/codeAction", { range = { start = cursor, ["end"] = cursor }, context = { diagnostics = {} } })
vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16")
await(function() return #vim.diagnostic.get(0) == 0 end)

vim.lsp.buf.definition()
await(function() return vim.fn.line(".") == 2 end)
vim.lsp.buf.rename("Säge")
await(function() return vim.fn.getline(2):find("Säge") ~= nil end)
local edits = ask("textDocument/formatting", { options = { tabSize = 8, insertSpaces = false } })
vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), "utf-16")
vim.cmd("write")

vim.cmd("edit sum.hmd")
keys("2Gf&")
seen.hover = ask("textDocument/hover").contents.value
vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
`;

test.skipIf(!hasNeovim)("Neovim shows a mistake, mends it, jumps, renames, formats and explains", () => {
  const [, setup] = /```lua\n(.*?)```/s.exec(readFileSync(join(root, "docs/guides/editors.md"), "utf8"));
  const folder = scratchFolder({
    "init.lua": setup,
    "session.lua": session,
    "bin/mexec": `#!/bin/sh\nexec "${process.execPath}" "${cliPath}" "$@"\n`,
    "shop.sim":
      "entity Job\r\nlocation Mill\r\nprocess   Job at Mil\r\nWAIT 1+CAP(Mill) // é\r\nrouting 1\r\nJob to EXIT\r\nend_process\r\n",
    "sum.hmd": "macro Sum\n    &01 + 1\nend_macro\n",
  });
  chmodSync(join(folder, "bin/mexec"), 0o755);
  const homes = Object.fromEntries(["CONFIG", "DATA", "STATE", "CACHE"].map((kind) => [`XDG_${kind}_HOME`, folder]));
  const { status, stderr } = spawnSync(
    "nvim",
    ["--headless", "-n", "-u", "init.lua", "-c", "luafile session.lua", "-c", "qall!"],
    {
      ...againstHangs,
      cwd: folder,
      env: { ...process.env, ...homes, PATH: join(folder, "bin") + delimiter + process.env.PATH },
      encoding: "utf8",
    },
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.not.stringMatching(/error/i) });
  expect(JSON.parse(readFileSync(join(folder, "seen.json"), "utf8"))).toEqual({
    filetype: "sim",
    message: expect.stringContaining("did you mean `Mill`?"),
    hover: expect.stringContaining("2 iterations ago"),
  });
  expect(readFileSync(join(folder, "shop.sim"), "utf8")).toBe(
    "entity Job\r\nlocation Säge\r\nprocess Job at Säge\r\n    WAIT 1 + CAP(Säge) // é\r\nrouting 1\r\n    Job to EXIT\r\nend_process\r\n",
  );
});
