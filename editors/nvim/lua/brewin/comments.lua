-- `gc` for Brewin. Neovim's own breaks on a line that holds a comment already.
local M = {}

local PATIENCE_MS = 5000

--- The 'operatorfunc': the server toggles the lines between the marks `[` and `]`.
function M.toggle()
  local buffer, client = vim.api.nvim_get_current_buf(), require("brewin.server").client(0)
  local first, last = vim.fn.line("'["), vim.fn.line("']")
  local lines = { start = { line = first - 1, character = 0 } }
  lines["end"] = { line = last, character = 0 }
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, selections = { lines } }
  local answer = client and client:request_sync("brewin/toggleComment", params, PATIENCE_MS, buffer)
  if answer and answer.result then
    vim.lsp.util.apply_text_edits(answer.result, buffer, client.offset_encoding)
  else
    require("brewin").complain("commenting needs the server; see :checkhealth brewin")
  end
end

--- Takes over the keys that are still Neovim's own, and returns the command that undoes this.
---@return string
function M.map_keys()
  local undo = ""
  for _, key in ipairs({ { "n", "gc", "g@" }, { "x", "gc", "g@" }, { "n", "gcc", "g@_" } }) do
    local mode, keys, operator = unpack(key)
    local callback = vim.fn.maparg(keys, mode, false, true).callback
    if callback and debug.getinfo(callback, "S").source:find("vim/_.*defaults") then
      vim.keymap.set(mode, keys, function()
        if not require("brewin.server").client(0) then
          return callback()
        end
        vim.o.operatorfunc = "v:lua.require'brewin.comments'.toggle"
        return operator
      end, { buffer = true, expr = true, desc = "Toggle comment" })
      undo = undo .. (" | silent! execute '%sunmap <buffer> %s'"):format(mode, keys)
    end
  end
  return undo
end

return M
