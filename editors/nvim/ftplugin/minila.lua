if not vim.b.did_ftplugin then
  vim.b.did_ftplugin = true
  require("brewin.filetype").set_options("minila")
end
