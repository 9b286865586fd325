import assert from "node:assert/strict";
import type { Declare } from "../session";
import { BRIEFLY, eventually } from "../workbench";

export function editing(scenario: Declare): void {
  scenario("a diagnostic comes and goes", async (code) => {
    await code.openFile("sum.br");
    await code.goTo(7, 12);
    await code.press("Delete");
    await code.editor.locator(".squiggly-error").waitFor();
    await code.press("F8");
    await code.see(".marker-widget", "`totl` is not defined");
    await code.press("Escape", "Mod+z");
    await code.editor.locator(".squiggly-error").waitFor({ state: "detached" });
  });

  scenario("hovers, jumps, completes, renames and formats", async (code) => {
    await code.openFile("sum.br");
    await code.see(code.lines, "⇒ 42");
    await code.goTo(6, 13);
    await code.command("Show or Focus Hover");
    await code.see(".monaco-hover", "double(number");
    await code.press("Escape", "F12");
    await code.seeCursor(1, 6);

    await code.goTo(7, 16);
    await code.press("Enter");
    await code.type("total=dou");
    await code.press("Control+Space");
    await code.see(".suggest-widget .monaco-list-row.focused", "double");
    await code.press("Enter");
    await code.see(code.lines, /total=double\(number/);
    await code.type("total");
    await code.press("Escape", "End");
    await code.type(";");

    await code.goTo(6, 4);
    await code.press("F2");
    await code.page.locator(".rename-box input").fill("sum");
    await code.press("Enter");
    await code.see(code.lines, /print\(sum\);.*sum=double/);
    await code.command("Format Document");
    await code.see(code.lines, /print\(sum\);.*sum\s=\sdouble/);
  });

  scenario("a live result follows an edit", async (code) => {
    await code.openFile("sum.br");
    await code.see(code.lines, "⇒ 42");
    await code.goTo(2, 20);
    await code.type("0");
    await code.see(code.lines, "⇒ 420");
  });

  scenario("the status bar shows the dialect and changes it", async (code) => {
    await code.openFile("truth.br");
    await code.see(code.lines, "⇒ true");
    await code.statusBar.getByText("Dialect: v4").click();
    await code.pick("v2");
    await code.see(code.lines, /dialect:\sv2.*⇒\sfalse/);
    await code.see(code.statusBar, "Dialect: v2");
  });

  scenario("a changed setting reaches the server", async (code, server) => {
    await code.openFile("truth.br");
    await code.see(code.lines, "⇒ true");
    server.configure({ "brewin.dialect": "v2" });
    await code.see(code.lines, "⇒ false");
    await code.see(code.statusBar, "Dialect: v2");
    server.configure({});
    await code.see(code.lines, "⇒ true");
  });

  scenario("the syntax tree follows the cursor and edits", async (code) => {
    await code.openFile("truth.br");
    await code.see(code.lines, "⇒ true");
    await code.command("Brewin: Show Syntax Tree");
    const tree = code.page.locator(".editor-group-container").nth(1);
    await code.see(tree, '"main"');
    await code.goTo(2, 9);
    await code.type("98");
    await code.press("ArrowLeft");
    const token = tree.locator(".view-line", { hasText: '"981"' });
    await eventually(async () => {
      const mark = tree.locator("[class*=TextEditorDecorationType]");
      const [line, marked] = [await token.boundingBox(BRIEFLY), await mark.boundingBox(BRIEFLY)];
      assert(line && marked && Math.abs(line.y - marked.y) < 5, "the token's line is not marked");
    });
  });

  scenario("a restarted server serves again", async (code) => {
    await code.command("Brewin: Show Server Log");
    await code.openFile("sum.br");
    await code.command("Brewin: Restart Server");
    await code.see(".output-view", /Starting.*Starting/);
    await code.goTo(6, 19);
    await code.type("0");
    await code.see(code.lines, "⇒ 402");
  });

  scenario("the other four languages are served", async (code) => {
    for (const [file, result] of [
      ["other.bee", "⇒ bee 42"],
      ["other.minilang", "⇒ 42"],
      ["other.minila", "⇒ {'x': 42}"],
      ["other.spy", "⇒ 42"],
    ] as const) {
      await code.openFile(file);
      await code.see(code.lines, result);
    }
  });
}
