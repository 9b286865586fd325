-- :BrewinTrace, with the page read in place of a browser.
local WATCH = [[
  vim.ui.open = function(path) vim.g.page = table.concat(vim.fn.readfile(path)) end
  vim.notify = function(message) vim.g.told = message end
]]

return function(test)
  test("it draws the unsaved buffer, with the arguments as its input", function(editor)
    editor:start_with_plugin()
    editor:open("it's a.br", "func main() { print(1); }")
    editor:lua(WATCH)
    editor:type("ccfunc main() { name = inputs(); print(1 / inputi()); }<Esc>")
    editor:type(":BrewinTrace Ada\\ King 0<CR>")
    editor:expect_text("vim.g.page or ''", "`Ada King` was read")
    editor:expect_text("vim.g.page", "FAULT_ERROR: division by zero")
    editor:expect_text("vim.g.told", "it's a.trace.html")
  end)

  test("a program that cannot start gets its error and no page", function(editor)
    editor:start_with_plugin()
    editor:open("a.minila", "x := ;")
    editor:lua(WATCH)
    editor:type(":BrewinTrace<CR>")
    editor:expect_text("vim.g.told or ''", "a.minila:1:")
    editor:expect("vim.g.page == nil", true)
  end)
end
