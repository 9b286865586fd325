// Files of several years of the course, in one workspace.
import assert from "node:assert/strict";
import { suite } from "node:test";
import { session } from "./session";
import { eventually } from "./workbench";

const FILES = {
  "yield.br": "[func main []\n  [print [print 7]]]\n",
  "plain.br": "func main() {\n  print(41 + 1);\n}\n",
  "lazy.br": "func main() {\n  var x;\n  x = print(1);\n  print(20 + 2);\n}\n",
  "letters.br": "def main() {\n  var xi;\n  print(str(xi + 33));\n}\n",
  "fall24/brewlex.py": 'reserved = ("VAR", "FUNC", "FOR")\n',
  "fall24/older.br": "func main() {\n  print(missing);\n}\n",
};

suite("VS Code, editions", () => {
  const scenario = session(FILES);

  scenario("the edition is guessed, shown, run and changed", async (code) => {
    await code.openFile("yield.br");
    await code.see(code.statusBar, "Fall 2026 · Dialect: v3 (assumed)");
    await code.see(code.lines, "⇒ 7, #t");
    await code.statusBar.getByText("Fall 2026").click();
    await code.pick("v1");
    await code.see(code.lines, /dialect:\s2026\sv1.*⇒\s7,\s0/);
    await code.see(code.statusBar, /Fall 2026 · Dialect: v1(?! \()/);
    await code.command("Brewin: Run File");
    await code.see(".xterm-rows", /7\s*0/);
  });

  scenario("the course's lexer names the year, and the picker leaves it", async (code) => {
    await code.openFile("older.br");
    await code.see(code.statusBar, "Fall 2024 · Dialect: v4 (assumed)");
    await code.statusBar.getByText("Fall 2024").click();
    await code.pick("2023 v2");
    await code.see(code.statusBar, "Fall 2023 · Dialect: v2");
  });

  scenario("Fall 2024 and Fall 2025 are told from the text", async (code) => {
    await code.openFile("letters.br");
    await code.see(code.statusBar, /Fall 2025 · Dialect: v4(?! \()/);
    await code.see(code.lines, "⇒ 33");
    await code.openFile("lazy.br");
    await code.see(code.statusBar, "Fall 2024 · Dialect: v4 (assumed)");
    await code.statusBar.getByText("Fall 2024").click();
    await code.pick("v2");
    await code.see(code.lines, /dialect:\s2024\sv2.*⇒\s1.*⇒\s22/);
  });

  scenario("the setting names the edition", async (code, server) => {
    await code.openFile("plain.br");
    await code.see(code.statusBar, "Fall 2023 · Dialect: v4");
    server.configure({ "brewin.edition": "2026" });
    await code.see(code.statusBar, "Fall 2026");
    server.configure({});
    await code.see(code.lines, "⇒ 42");
  });

  scenario("square brackets close and indent as a new file is typed", async (code) => {
    await code.newFile("Brewin");
    await code.see(code.statusBar, "Fall 2023");
    const steps: [string, string][] = [
      ["[", "[]"],
      ["func main ", "[func main ]"],
      ["[", "[func main []]"],
      ["]\n", "[func main []\n  ]"],
      ["[print 5", "[func main []\n  [print 5]]"],
    ];
    // VS Code closes no bracket until it has coloured the lines above, and a test can outrun that.
    await eventually(async () => {
      await code.press("Escape", "Mod+A", "Delete");
      for (const [keys, text] of steps) {
        await code.type(keys);
        await code.page.waitForTimeout(300);
        const shown = (await code.lines.innerText()).replaceAll("\u00a0", " ");
        assert.equal(shown.slice(0, text.length), text);
      }
    });
    await code.see(code.statusBar, "Fall 2026");
  });
});
