-- Where pip and pipx put programs. Those folders are often not on PATH.
local M = {}

local SCRIPTS = vim.fn.has("win32") == 1 and "Scripts" or "bin"

--- An active environment's folder, pipx's, and those of `pip install --user` on each system.
---@return string[]
function M.folders()
  local folders = {}
  for _, variable in ipairs({ "VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONUSERBASE" }) do
    folders[#folders + 1] = vim.env[variable] and vim.fs.joinpath(vim.env[variable], SCRIPTS)
  end
  folders[#folders + 1] = vim.env.PIPX_BIN_DIR
  table.insert(folders, vim.fs.normalize("~/.local/bin"))
  for _, versions in ipairs({ "~/Library/Python", "$APPDATA/Python" }) do
    local parent = vim.fs.abspath(vim.fs.normalize(versions))
    for version in vim.fs.dir(parent) do
      table.insert(folders, vim.fs.joinpath(parent, version, SCRIPTS))
    end
  end
  return folders
end

---@type table<string, boolean>
local is_allowed = {}

--- The program in the working folder's environment. That may have come with someone else's
--- project, so the user is asked, once in a session.
---@param name string
---@return string? path
function M.in_project(name)
  for _, environment in ipairs({ ".venv", "venv", "env" }) do
    local folder = vim.fs.joinpath(vim.fn.getcwd(), environment, SCRIPTS)
    local program = vim.fs.joinpath(folder, name)
    if vim.fn.executable(program) == 1 then
      if is_allowed[folder] == nil then
        local question = ("Start brewin's programs from %s?"):format(folder)
        is_allowed[folder] = vim.fn.confirm(question, "&Yes\n&No", 2) == 1
      end
      return is_allowed[folder] and vim.fn.exepath(program) or nil
    end
  end
end

return M
