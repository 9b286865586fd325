-- Structs, types in last letters and delayed values.
local LIST = [[
struct node {
  val: int;
  next: node;
}
func second(head: node): int {
  return head.next.val;
}
func main(): void {
  print(1);
}]]

local LAZY = [[
/* dialect: 2024 v4 */
func main() {
  var x;
  x = print("late");
  print("early");
  print(x == nil);
}]]

local HINTS = [[vim.tbl_map(
  function(hint) return hint.inlay_hint.label end, vim.lsp.inlay_hint.get({ bufnr = 0 }))]]

return function(test)
  test("a field leads to its struct, and is renamed there", function(editor)
    editor:start_with_plugin()
    editor:open("a.br", LIST)
    editor:type("6Gfv<C-]>")
    editor:expect(editor.CURSOR, { 2, 2 })
    editor:type("6Gfh:lua vim.lsp.buf.type_definition()<CR>")
    editor:expect(editor.CURSOR, { 1, 7 })
    editor:type("grn")
    editor:expect_text("vim.fn.getcmdline()", "node")
    editor:type("<C-u>cell<CR>")
    editor:expect(editor.LINES, vim.split(LIST:gsub("node", "cell"), "\n"))
    editor:type("6Gohead.next.n<C-x><C-o>")
    editor:expect("vim.trim(vim.fn.getline(7))", "head.next.next")
  end)

  test("the last letter is spelt out, and a rename keeps it", function(editor)
    editor:start_with_plugin()
    editor:open("a.br", "def main() {\n  var counti;\n  print(counti);\n}")
    editor:type("3GfcK")
    editor:expect_text(editor.POPUP, "means that it holds an int")
    editor:lua("vim.lsp.buf.rename('total')")
    editor:expect_text("notes", "the new name must end in `i` too")
    editor:lua("vim.lsp.buf.rename('totali')")
    editor:expect("vim.fn.getline(2, 3)", { "  var totali;", "  print(totali);" })
  end)

  test("a hint follows the place where a value is forced", function(editor)
    editor:start_with_plugin()
    editor:open("a.br", LAZY)
    editor:expect_text(HINTS, "delayed, first forced on line 6")
    editor:type("6Gdd")
    editor:expect_text(HINTS, "delayed, never forced")
  end)
end
