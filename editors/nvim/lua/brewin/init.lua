-- The plugin's options, and finding the programs.
local python = require("brewin.python")
local M = {}

---@class brewin.Options
---@field path? string `brewin-ls`, or the folder that holds it and `brewin`
---@field inlay_hints? boolean show hints and live results (the default)
---@field inline_values? boolean show values beside the code while a run is paused (the default)

M.filetypes = { "brewin", "beeline", "minilang", "minila", "oospy" }

local root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h")

---@return brewin.Options
function M.options()
  return type(vim.g.brewin) == "table" and vim.g.brewin or {}
end

--- Settings may be nested or have dotted keys, as the server reads them.
---@param value any
---@param path string
---@return any
local function look_up(value, path)
  if type(value) ~= "table" then
    return nil
  end
  local found = value[path]
  for dot in path:gmatch("()%.") do
    if found == nil then
      found = look_up(value[path:sub(1, dot - 1)], path:sub(dot + 1))
    end
  end
  return found
end

--- The edition, the dialect, or a limit on runs, as the server has it. A wrong value counts as
--- none here too.
---@param ... string
---@return string|integer|nil
function M.setting(...)
  local path = table.concat({ ... }, ".")
  local client = vim.lsp.get_clients({ name = "brewin", bufnr = 0 })[1]
    or vim.lsp.get_clients({ name = "brewin" })[1]
  local config = client and client.config or vim.lsp.config.brewin or {}
  local options = config.init_options or {}
  local value
  for _, layer in ipairs({ (client or config).settings or {}, options.settings or {}, options }) do
    value = value or look_up(layer, "brewin." .. path) or look_up(layer, path)
  end
  if path == "edition" then
    return tostring(value):match("^202[3-6]$")
  elseif path == "dialect" then
    return type(value) == "string" and value:lower():match("^v[1-4]$") or nil
  end
  return type(value) == "number" and value >= 1 and math.floor(value) or nil
end

---@param name "brewin"|"brewin-ls"
---@return string? path
---@return string? problem
function M.program(name)
  local chosen = M.options().path
  local candidates
  if chosen then
    chosen = vim.fs.abspath(vim.fs.normalize(chosen))
    local folder = vim.fn.filereadable(chosen) == 1 and vim.fs.dirname(chosen) or chosen
    candidates = { vim.fs.joinpath(folder, name) }
  else
    -- The plugin is `nvim` in the archive, and `editors/nvim` in a checkout.
    candidates = {
      vim.fs.joinpath(root, "../bin", name),
      name,
      vim.fs.joinpath(vim.env.CARGO_HOME or vim.fs.normalize("~/.cargo"), "bin", name),
    }
    local builds = { root .. "/../../target/release", root .. "/../../target/debug" }
    for _, folder in ipairs(vim.list_extend(python.folders(), builds)) do
      table.insert(candidates, vim.fs.joinpath(folder, name))
    end
  end
  for _, candidate in ipairs(candidates) do
    if vim.fn.executable(candidate) == 1 then
      return vim.fn.exepath(candidate)
    end
  end
  if chosen then
    return nil, ("there is no %s; correct `path` in vim.g.brewin"):format(candidates[1])
  end
  local program = python.in_project(name)
  if program then
    return program
  end
  local advice = "pip install the wheel, run `cargo xtask install`, or set `path` in vim.g.brewin"
  return nil, ("%s is not on PATH; %s"):format(name, advice)
end

---@param message string?
function M.complain(message)
  vim.notify("brewin: " .. tostring(message), vim.log.levels.ERROR)
end

---@param buffer integer
---@return string[]
function M.lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
end

return M
