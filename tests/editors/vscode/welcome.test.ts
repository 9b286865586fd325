// A newcomer's way through docs/tutorial.md, from a folder with no program.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { suite } from "node:test";
import { writeFiles } from "./codeServer";
import { clickTestButton, testRow } from "./scenarios/testing";
import { session } from "./session";
import { eventually } from "./workbench";

const TUTORIAL = fs.readFileSync(new URL("../../../docs/tutorial.md", import.meta.url), "utf8");
const DOUBLE = /```brewin\n(.*?)```/s.exec(TUTORIAL)?.[1] ?? "";
const [, WRONG = "", RIGHT = ""] = /```diff\n-(.*)\n\+(.*)\n```/.exec(TUTORIAL) ?? [];

/** Written once the extension has shown that it starts without them. */
const FILES = {
  "double.br": DOUBLE,
  "broken.br": "func main() {\n  print(1);\n  x = * 2;\n}\n",
  "set.br": "func main() {\n  count = 1;\n  print(count);\n}\n",
  "later/brewlex.py": 'reserved = ("VAR", "FUNC", "FOR")\n',
  "later/v3/tests/empty.br": "",
};

suite("VS Code for a newcomer", () => {
  const scenario = session({
    ".vscode/settings.json": JSON.stringify({ "brewin.hunt.budget": 3 }),
  });

  scenario("the walkthrough makes a file that runs", async (code, server) => {
    await code.command("View: Toggle Primary Side Bar Visibility");
    // A first start of VS Code shows one of its own.
    await code.command("Welcome: Open Walkthrough...");
    await code.pick("Learn the Fundamentals");
    await code.see(".getting-started-step", "terminal");
    await code.command("Brewin: Get Started");
    await code.see(".getting-started-step", "Hunt for bugs");
    const page = code.page.frameLocator("iframe.webview").frameLocator("#active-frame");
    await page.getByAltText("Live results").waitFor();
    await code.screenshot("tutorial start");
    await code.page.getByRole("button", { name: "New Brewin File", exact: true }).click();
    await code.see(".quick-input-widget", "New Brewin File");
    await code.type("double\n");
    await code.see(code.lines, /⇒\sHello,\sworld!/);
    await code.lines.click({ button: "right" });
    await eventually(async () => {
      await code.page.getByRole("menuitem", { name: "Run File" }).click({ timeout: 2000 });
      await code.terminal.getByText("Finished").waitFor({ timeout: 5000 });
    });
    writeFiles(server.workspace, FILES);
    await code.see(code.lines, "inputi");
  });

  scenario("a run with typed input becomes a test", async (code, server) => {
    await code.command("Testing: Focus on Test Explorer View");
    await code.see(".welcome-view", "Make a Brewin Test");
    await code.openFile("double.br");
    await code.clickLens("Run");
    await code.see(code.terminal, "A number?");
    await code.terminal.click({ force: true });
    await code.type("21\n");
    await code.see(code.notifications, "as a test?");
    await code.screenshot("tutorial run");
    await code.notifications.getByRole("button", { name: "Save as a Test" }).click();
    await testRow(code, "double.br").waitFor();
    const saved = fs.readFileSync(path.join(server.workspace, "double.br"), "utf8");
    assert(TUTORIAL.includes(saved.slice(DOUBLE.length).trim()), saved);

    await code.clickLens("Run");
    await code.see(code.terminal, /\*IN\*\sblock.*42.*Finished/);
    await code.clickLens("Type the input");
    await code.see(code.terminal, /double\.br\s*A\snumber\?\s*$/);
    await code.terminal.click({ force: true });
    await code.type("4\n");
    await code.see(code.notifications, "Replace the test");
    await code.press("Escape");
    await clickTestButton(code, "double.br", "Run Test");
    await code.see(".xterm-rows", /passed\son.*A\snumber\?\s*42/);
  });

  scenario("a hunt finds the practice interpreter's bug", async (code, server) => {
    await code.command("Brewin: Add an Interpreter to Practise On");
    await code.clickLens("Run tests");
    await code.see(".xterm-rows", /passed\son\spractice/);
    await code.clickLens("Hunt for bugs");
    await code.see(code.notifications, /findings? in practice/);
    await code.see(".tab", /test_.*\.br/);
    await code.command("View: Toggle Panel Visibility");
    await code.screenshot("tutorial hunt");
    const file = path.join(server.workspace, "practice", "interpreterv1.py");
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace(WRONG, RIGHT));
    await clickTestButton(code, "Findings in practice", "Run Test");
    await testRow(code, "Findings in practice/interpreterv1.py (Passed)").waitFor();
  });

  scenario("New File follows the course's files, and a lens makes a test", async (code, server) => {
    await code.openFile("empty.br");
    await code.clickLens("Write a main function");
    await code.see(code.lines, /main\(\):\svoid.*⇒\sHello/);
    await code.command("Create: New File...");
    await code.pick("Brewin File");
    await code.see(".quick-input-widget", "The file's name");
    await code.press("Enter");
    await code.see(".tab.active", "hello.br");
    await code.see(code.lines, /main\(\):\svoid.*⇒\sHello/);
    await code.clickLens("Make a test");
    const file = path.join(server.workspace, "later/v3/tests/hello.br");
    await eventually(() => assert.match(fs.readFileSync(file, "utf8"), /\*OUT\*\nHello, world!/));
  });

  scenario("F5 goes to a syntax error", async (code) => {
    await code.openFile("broken.br");
    await code.see(code.statusBar, "Dialect");
    await code.press("F5");
    await code.see(code.notifications, "Fix line 3 before you debug");
    await code.seeCursor(3, 7);
    assert.equal(await code.page.getByText("launch.json'").count(), 0);
  });

  scenario("a paused run suggests names and takes a new value", async (code) => {
    await code.openFile("set.br");
    await code.goTo(3, 3);
    await code.press("F9", "F5");
    await code.page.locator(".debug-variables .monaco-list-row", { hasText: "count" }).dblclick();
    await code.page.locator(".debug-variables input").fill("6 * 7");
    await code.press("Enter");
    await code.see(".debug-variables", /count =\s*42/);
    await code.page.locator(".repl-input-wrapper").click();
    await code.type("cou");
    await code.seeSuggestion("count");
    await code.screenshot("paused");
    await code.press("Tab", "Enter");
    await code.see(".repl .evaluation-result", "42");
  });

  scenario("the terminal has brewin, and the workspace's .venv is found", async (code, server) => {
    await code.command("Terminal: Create New Terminal");
    await code.see(code.terminal, /[$#]/);
    await code.type("brewin test double.br\n");
    await code.see(code.terminal, /1\spassed/);
    fs.mkdirSync(path.join(server.workspace, ".venv"));
    fs.renameSync(server.bundled, path.join(server.workspace, ".venv", "bin"));
    await code.command("Brewin: Restart Server");
    await code.command("Brewin: Show Server Log");
    await code.see(".output-view", /\.venv\/bin\/brewin-ls/);
  });
});
