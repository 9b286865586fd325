-- The buffer settings and the indenting of each language.
local M = {}

---@class brewin.Language
---@field options table<string, string>
---@field openers string[] patterns for what starts a deeper level
---@field closers string[] patterns for what ends one

local brackets = { openers = { "[({]" }, closers = { "[)}]" } }

---@param options table<string, string>
---@return brewin.Language
local function bracketed(options)
  return vim.tbl_extend("error", brackets, { options = options })
end

---@param text string
---@return string
local function word(text)
  return "%f[%w]" .. text .. "%f[%W]"
end

---@type table<string, brewin.Language>
local languages = {
  -- No `*` is put before a comment's lines: it would spoil a test's blocks.
  brewin = {
    options = { commentstring = "/* %s */" },
    openers = { "[({%[]" },
    closers = { "[)}%]]" },
  },
  beeline = bracketed({ commentstring = "// %s", comments = "://" }),
  minilang = bracketed({}),
  oospy = bracketed({ iskeyword = "33-39,42-126,128-255" }),
  minila = {
    options = {},
    openers = { word("then"), word("else"), word("do") },
    closers = { word("else"), word("fi"), word("od") },
  },
}

---@param filetype string
function M.set_options(filetype)
  local options = vim.tbl_extend("force", {
    commentstring = "",
    comments = "",
    expandtab = true,
    shiftwidth = 2,
    softtabstop = -1,
  }, languages[filetype].options)
  for name, value in pairs(options) do
    vim.bo[name] = value
  end
  vim.b.undo_ftplugin = "setlocal " .. table.concat(vim.tbl_keys(options), "< ") .. "<"
  if options.commentstring == "/* %s */" then
    vim.b.undo_ftplugin = vim.b.undo_ftplugin .. require("brewin.comments").map_keys()
  end
  local dap = require("brewin.dap").register()
  if dap then
    require("brewin.live").follow(dap)
  end
end

function M.set_indent()
  vim.b.did_indent = true
  vim.bo.indentexpr = "v:lua.require'brewin.filetype'.indent(v:lnum)"
  local closers = vim.bo.filetype == "minila" and "0=else,0=fi,0=od" or "0},0),0]"
  vim.bo.indentkeys = closers .. ",!^F,o,O"
  vim.b.undo_indent = "setlocal indentexpr< indentkeys<"
end

local CONTINUED = { brewinComment = "comment", beelineString = "string", minilangString = "string" }

--- What a line continues from the one before it.
---@param number integer
---@return "comment"|"string"|nil
local function continued_at(number)
  if number == 1 then
    return nil
  end
  -- The line break before it tells a continued comment or string from one that starts here.
  for _, group in ipairs(vim.fn.synstack(number - 1, vim.fn.col({ number - 1, "$" }))) do
    local continued = CONTINUED[vim.fn.synIDattr(group, "name")]
    if continued then
      return continued
    end
  end
  return nil
end

--- A line without its strings and comments.
---@param number integer
---@return string
local function code_of(number)
  local line = (continued_at(number) == "string" and '"' or "") .. vim.fn.getline(number)
  line = line:gsub('\\"', ""):gsub('"[^"]*"', "''")
  return vim.trim((line:gsub("/%*.-%*/", ""):gsub("/[/*].*", ""):gsub('".*', "")))
end

---@param code string
---@param patterns string[]
---@param prefix? string
---@return integer
local function count(code, patterns, prefix)
  return vim.iter(patterns):fold(0, function(total, pattern)
    return total + select(2, code:gsub((prefix or "") .. pattern, ""))
  end)
end

--- How many levels the start of a line closes. `})` is the end of one block.
---@param code string
---@param language brewin.Language
---@return integer
local function closed_at_start(code, language)
  return count(code, language.closers, "^")
end

--- The line is one level deeper than the nearest line above that leaves something open.
---@param number integer
---@return integer
function M.indent(number)
  local language = languages[vim.bo.filetype]
  -- Spaces in a test's blocks and in strings count.
  if not language or continued_at(number) then
    return -1
  end
  local unmatched = 0
  for above = number - 1, math.max(1, number - 1000), -1 do
    if continued_at(above) ~= "comment" then
      local code = code_of(above)
      local leading = closed_at_start(code, language)
      local opened = count(code, language.openers) - (count(code, language.closers) - leading)
      unmatched = unmatched - opened
      if unmatched < 0 then
        local levels = 1 - closed_at_start(code_of(number), language)
        local start = above
        while continued_at(start) do
          start = start - 1
        end
        return vim.fn.indent(start) + levels * vim.fn.shiftwidth()
      end
      unmatched = unmatched + leading
    end
  end
  return 0
end

return M
