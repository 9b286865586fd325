-- :BrewinHunt, on an interpreter that crashes on a subtraction.
local folder = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(arg[0])))
local BUGGY = table.concat(vim.fn.readfile(folder .. "/interpreterv1.py"), "\n")
local SUBTRACTS = "func main() {\n  print(3 - 1);\n}\n/*\n*OUT*\n2\n*OUT*\n*/\n"

local TEXTS = "vim.tbl_map(function(item) return item.text end, vim.fn.getqflist())"
local FILE = "vim.fn.expand('%:.')"

return function(test)
  test("a finding leads to its test and to the line that crashed", function(editor)
    editor:start_with_plugin()
    editor:write("interpreterv1.py", BUGGY)
    editor:type(":BrewinHunt --programs 200<CR>")
    editor:expect_text("notes", "1 finding in interpreterv1.py")
    editor:expect_text(TEXTS, "interpreterv1.py: your interpreter crashed with KeyError: '-'")
    editor:type(":cfirst<CR>")
    editor:expect_text(FILE, "findings/v1/")
    editor:type(":cnext<CR>")
    editor:expect(FILE, "interpreterv1.py")
    editor:expect_text("vim.fn.getline('.')", "[operator]")
  end)

  test("the buffer is saved and hunted, and ! stops early", function(editor)
    editor:start_with_plugin()
    editor:write("old/interpreterv1.py", "")
    editor:lua("vim.cmd.edit('old/interpreterv1.py')")
    local text = BUGGY .. "\nopen('imported', 'w').close()"
    editor:lua("vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.split(..., '\\n'))", text)
    editor:type(":BrewinHunt --budget 600<CR>:BrewinHunt<CR>")
    editor:expect_text("notes", "a hunt is running already")
    editor:expect("vim.fn.filereadable('old/imported')", 1)
    editor:type(":BrewinHunt!<CR>")
    editor:expect_text("notes[#notes]", "; stopped after ")
    editor:expect_text("notes[#notes]", " in old/interpreterv1.py")
  end)

  test("a missing interpreter or import is explained", function(editor)
    editor:start_with_plugin()
    editor:type(":BrewinHunt<CR>")
    editor:expect_text("notes", "name your interpreter")
    editor:write("mine.py", "import brewparse")
    editor:type(":BrewinHunt mine.py<CR>")
    editor:expect_text("notes", "the course's starter")
  end)

  test(":BrewinTest says whose interpreter it ran", function(editor)
    editor:start_with_plugin()
    editor:write("interpreterv1.py", BUGGY)
    editor:write("a.br", SUBTRACTS)
    editor:type(":BrewinTest --against interpreterv1.py a.br<CR>")
    editor:expect("notes[#notes]", "0 passed, 1 failed on interpreterv1.py")
  end)
end
