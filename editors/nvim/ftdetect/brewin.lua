vim.filetype.add({
  extension = {
    br = "brewin",
    brewin = "brewin",
    bee = "beeline",
    minilang = "minilang",
    minila = "minila",
    spy = "oospy",
  },
  pattern = { [".*%.BR"] = "brewin" },
})
