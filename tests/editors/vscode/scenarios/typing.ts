// What happens under the user's fingers, with suggestions that open by themselves.
import assert from "node:assert/strict";
import type { Declare } from "../session";
import { type Workbench, eventually } from "../workbench";

const SUGGESTIONS = ".suggest-widget.visible .monaco-list-row";

/** VS Code opens no list for a word if the one for the word before is still on its way. */
async function typeWord(code: Workbench, before: string, word: string): Promise<void> {
  await code.page.keyboard.insertText(before);
  await code.type(word);
}

async function accept(code: Workbench, label: string): Promise<void> {
  await code.see(`${SUGGESTIONS}.focused`, label);
  await code.press("Tab");
}

/** Waits until the editor shows this code, whatever its white space. */
function seeCode(code: Workbench, wanted: string): Promise<void> {
  return eventually(async () => {
    const lines = await code.lines.locator(".view-line").evaluateAll((rows) =>
      rows.map((row) => ({ top: parseInt(row.style.top), text: row.textContent })),
    );
    const shown = lines.sort((a, b) => a.top - b.top).map(({ text }) => text);
    const bare = (text: string) => text.replace(/\s/g, "");
    assert.ok(bare(shown.join("")).includes(bare(wanted)), shown.join("\n"));
  });
}

export function typing(scenario: Declare): void {
  scenario("suggestions fit the place and repeat nothing", async (code) => {
    await code.newFile("Brewin");
    await code.see(code.statusBar, "Dialect");
    await typeWord(code, "func ", "ma");
    await accept(code, "main");
    await seeCode(code, "func main() { }");
    assert.doesNotMatch(await code.lines.innerText(), /func\sfunc/);

    await typeWord(code, "value = ", "t");
    await code.see(SUGGESTIONS, "true");
    assert.equal(await code.page.locator(SUGGESTIONS, { hasText: "test" }).count(), 0);
    await code.screenshot("suggestions in an expression");
    await accept(code, "true");
    await code.type(";\npr (vaue);");
    await code.goTo(3, 9);
    await code.press("Control+Space");
    await accept(code, "value");
    await code.goTo(3, 5);
    await code.type("i");
    await accept(code, "print");
    await seeCode(code, "value = true; print (value); ⇒ true");

    await code.press("End");
    await code.type("\nifel");
    await accept(code, "ifelse");
    await seeCode(code, "if (condition) { } else { }");
  });

  scenario("Enter after a whole word starts a new line", async (code) => {
    await code.newFile("Minila");
    await typeWord(code, "n := 1; while n ", "do");
    await code.see(`${SUGGESTIONS}.focused`, "do");
    await code.press("Enter");
    await code.see(code.statusBar, "Ln 2,");
  });

  scenario("lines that hold a comment are commented out and brought back", async (code) => {
    await code.openFile("notes.br");
    await code.see(code.lines, "⇒ 3");
    await code.goTo(2, 1);
    await code.press("Shift+ArrowDown", "Shift+ArrowDown", "Mod+/");
    await seeCode(code, String.raw`/* print(1); /* one *\/ */ /* print(2); */ print(3); ⇒ 3`);
    await code.screenshot("commented out");
    await code.press("Mod+/");
    await seeCode(code, "{ print(1); /* one */ ⇒ 1 print(2); ⇒ 2 print(3); ⇒ 3");
  });

  scenario("live results stay while typing, and formatting does not nag", async (code) => {
    await code.openFile("sum.br");
    await code.see(code.lines, "⇒ 42");
    await code.goTo(6, 22);
    await code.type("\nx = 1");
    await seeCode(code, "x = 1 print(total); ⇒ 42 (earlier run)");
    await code.command("Format Document");
    await code.see(code.statusBar, "Not formatted");
    assert.equal(await code.notifications.getByText("formatted").count(), 0);
  });

  scenario("bless asks for the input and writes both blocks", async (code) => {
    await code.openFile("reader.br");
    await code.see(code.lines, "needs input: add an *IN* block");
    await code.command("Brewin: Write the *OUT* Block from a Run (Bless)");
    await code.see(".quick-input-widget", /line 2 reads.*First\?/);
    await code.screenshot("bless asks");
    await code.type("4\n");
    await code.see(".quick-input-widget", "line 3 reads");
    await code.type("five\n");
    await code.see(".quick-input-widget", "not an integer");
    await code.type("5\n");
    await seeCode(code, "⇒ 9 } /* *IN* 4 5 *IN* *OUT* First? 9 *OUT* */");
  });

  scenario("a failing input is found, and its fix writes the block", async (code) => {
    await code.openFile("ratio.br");
    await code.editor.locator(".squiggly-warning").waitFor();
    await code.press("F8");
    await code.see(".marker-widget", "when the input is 12");
    await code.screenshot("a failing input");
    await code.press("Escape", "Mod+.");
    await code.see(".action-widget .monaco-list-row.focused", "Write this input");
    await code.screenshot("its quick fix");
    await code.press("Enter");
    await seeCode(code, "/* *IN* 12 *IN* */");
    await code.editor.locator(".squiggly-error").waitFor();
  });

  scenario("live results are hidden while the file is debugged", async (code) => {
    await code.openFile("sum.br");
    await code.see(code.lines, "⇒ 42");
    await code.goTo(6, 1);
    await code.press("F9", "F5");
    await code.editor.locator(".debug-top-stack-frame-line").waitFor();
    await code.lines.getByText("⇒").waitFor({ state: "detached" });
    await code.screenshot("paused without live results");
    await code.command("Remove All Breakpoints");
    await code.press("Shift+F5");
    await code.see(code.lines, "⇒ 42");
    await code.command("View: Show Explorer");
  });
}
