-- File types, highlighting, comments and indenting in each language.
local LANGUAGES = {
  {
    filetype = "brewin",
    file = "a.br",
    comment = "/* %s */",
    colours = { func = "Keyword", ["{ x"] = "String", ["%*OUT"] = "SpecialComment" },
    text = [[
func main() {
  apply(lambda(n) {
    if (n > 1) { /* ( */
      print("{ x");
    } else {
      print(n);
    }
  });
  return;
}

/*
*OUT*
   spaces count (
*OUT*
*/]],
    kept = 13,
  },
  {
    filetype = "brewin",
    file = "fall-2026.br",
    comment = "/* %s */",
    colours = { seq = "Keyword", ["#t"] = "Boolean", car = "Function", ["%] x"] = "String" },
    text = [==[
[func first [xs]
  [car xs]]
[func main []
  /* an open [
and a line of its own */
  [seq [[a #t]]
    [if a
      [print "] x"]
      0]
    [first {1 2}]
  ]]]==],
  },
  {
    filetype = "beeline",
    file = "a.bee",
    comment = "// %s",
    colours = { var = "Keyword", ["// "] = "Comment", ["1.5"] = "Number" },
    text = "var a = 1.5\nwhile (a < 3) { // {\n  a = a + 1\n}\nprint a",
  },
  {
    filetype = "minilang",
    file = "a.minilang",
    comment = "",
    colours = {
      ["function"] = "Keyword",
      println = "Function",
      ["\\"] = "SpecialChar",
      ["if two"] = "String",
    },
    text = [[
function f() {
  println("\"{");
  print("one (
if two");
  if (strlen("three
four")) {
    1;
  }
}
f();]],
  },
  {
    filetype = "minila",
    file = "a.minila",
    comment = "",
    colours = { od = "Keyword", [":="] = "Operator" },
    text = "n := 2;\nwhile n do\n  if n then\n    n := 0;\n  else\n    fix := 1;\n  fi\nod",
  },
  {
    filetype = "oospy",
    file = "a.spy",
    comment = "",
    colours = { def = "Keyword", None = "Boolean", ["%-1"] = "Number" },
    text = "(class A None\n  (def f (self)\n    (if True\n      -1\n      0)))\n(A)",
  },
}

-- Within one line `synID` goes on from where a redraw left off, so another line is asked first.
local COLOUR_AT = [[(function(line, column)
  vim.fn.synID(line == 1 and 2 or 1, 1, 1)
  local group = vim.fn.synIDattr(vim.fn.synID(line, column, 1), "name")
  return vim.api.nvim_get_hl(0, { name = group }).link
end)(%d, %d)]]

return function(test)
  for _, language in ipairs(LANGUAGES) do
    test(language.file .. " is detected, coloured and indented", function(editor)
      local lines = vim.split(language.text, "\n")
      local flattened = {}
      for number, line in ipairs(lines) do
        flattened[number] = number < (language.kept or math.huge) and vim.trim(line) or line
      end
      editor:start_with_plugin()
      editor:open(language.file, table.concat(flattened, "\n"))
      editor:expect("{ vim.bo.ft, vim.bo.commentstring }", { language.filetype, language.comment })
      editor:lua("vim.cmd('silent normal! gg=G')")
      editor:expect(editor.LINES, lines)

      for pattern, wanted in pairs(language.colours) do
        local number, line = vim.iter(ipairs(lines)):find(function(_, each)
          return each:find(pattern)
        end)
        editor:expect(COLOUR_AT:format(number, (line:find(pattern))), wanted)
      end
    end)
  end
end
