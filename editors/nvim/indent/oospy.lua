if not vim.b.did_indent then
  require("brewin.filetype").set_indent()
end
