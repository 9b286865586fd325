local breakpoints, repl = require("dap.breakpoints"), require("dap.repl")

local Session = {}
Session.__index = Session

local count = 0

--- A listener that returns a true value is removed.
local function tell(moment, name, ...)
  local listeners = require("dap").listeners[moment][name]
  for key, listener in pairs(listeners) do
    if listener(...) then
      listeners[key] = nil
    end
  end
end

--- A variable's value is used as a Lua replacement, in which `%` is an escape.
local function failure_of(response)
  local details = response.body.error
  local text = details.format
  for name, value in pairs(details.variables or {}) do
    text = text:gsub("{" .. name .. "}", value)
  end
  return details.showUser and text or response.message
end

function Session.start(adapter, launch)
  count = count + 1
  local self = { id = count, config = launch, on_close = {}, callbacks = {}, seq = 0, unread = "" }
  self.sign_group = "dap-" .. count
  setmetatable(self, Session)
  self.process = vim.system({ adapter.command, unpack(adapter.args) }, {
    stdin = true,
    stdout = function(_, text)
      self:read(text or "")
    end,
  })
  repl.clear()
  self:request("initialize", { adapterID = "nvim-dap" }, function()
    self:request("launch", launch, function(failure)
      if failure then
        vim.notify(failure)
        self:close()
      end
    end)
  end)
  return self
end

function Session:request(command, arguments, callback)
  if self.closed then
    return
  end
  self.seq = self.seq + 1
  self.callbacks[self.seq] = callback
  local request = { seq = self.seq, type = "request", command = command, arguments = arguments }
  local body = vim.json.encode(request)
  self.process:write(("Content-Length: %d\r\n\r\n%s"):format(#body, body))
end

function Session:read(text)
  self.unread = self.unread .. text
  while true do
    local length, start = self.unread:match("^Content%-Length: (%d+)\r\n\r\n()")
    if not length or #self.unread < start + length - 1 then
      return
    end
    local message = vim.json.decode(self.unread:sub(start, start + length - 1))
    self.unread = self.unread:sub(start + length)
    vim.schedule(function()
      self:receive(message)
    end)
  end
end

function Session:receive(message)
  if message.event then
    local name = "event_" .. message.event
    tell("before", name, self, message.body)
    if self[name] then
      self[name](self, message.body)
    end
    return tell("after", name, self, message.body)
  end
  local failure = not message.success and failure_of(message) or nil
  local body = message.success and message.body or nil
  tell("before", message.command, self, failure, body)
  if self.callbacks[message.request_seq] then
    self.callbacks[message.request_seq](failure, body)
  end
  tell("after", message.command, self, failure, body)
end

--- A buffer is known by its name, which may be empty.
function Session:set_breakpoints(by_buffer)
  for buffer, lines in pairs(by_buffer) do
    local asked = { source = { path = vim.api.nvim_buf_get_name(buffer) }, breakpoints = lines }
    self:request("setBreakpoints", asked, function(_, answer)
      for _, placed in ipairs(answer.breakpoints) do
        if not placed.verified then
          breakpoints.reject(buffer, placed.line)
        end
      end
    end)
  end
end

function Session:event_initialized()
  self:set_breakpoints(breakpoints.get())
  self:request("setExceptionBreakpoints", { filters = { "error" } }, function()
    self:request("configurationDone")
  end)
end

function Session:event_thread(body)
  self.thread = body.threadId
end

function Session.event_output(_, body)
  repl.append(body.output)
end

--- A source with a reference is shown as a copy, even if a buffer has its path.
function Session:show(frame)
  local source = frame.source
  local copy = ("dap-src://%d/%s/%s"):format(self.id, source.sourceReference, source.path)
  local buffer = vim.fn.bufadd(source.sourceReference and copy or source.path)
  vim.fn.bufload(buffer)
  if source.sourceReference then
    vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.split(self.config.source, "\n"))
  end
  local window = vim.bo.buftype == "" and 0 or vim.fn.win_getid(vim.fn.winnr("#"))
  vim.api.nvim_win_set_buf(window, buffer)
  vim.api.nvim_win_set_cursor(window, { frame.line, frame.column - 1 })
  vim.fn.sign_place(0, self.sign_group, "DapStopped", buffer, { lnum = frame.line })
end

--- It asks for the whole stack.
function Session:event_stopped(body)
  self.thread = body.threadId
  self:request("stackTrace", { threadId = self.thread, startFrame = 0 }, function(_, trace)
    self.current_frame = trace.stackFrames[1]
    self:show(self.current_frame)
    self:request("scopes", { frameId = self.current_frame.id })
  end)
end

function Session:move(command)
  vim.fn.sign_unplace(self.sign_group)
  self:request(command, { threadId = self.thread })
end

function Session:close()
  self.closed = true
  vim.fn.sign_unplace(self.sign_group)
  self.process:write(nil)
  for _, action in pairs(self.on_close) do
    action(self)
  end
end

Session.event_terminated = Session.close

return Session
