import assert from "node:assert/strict";
import type { Declare } from "../session";
import { type Workbench, eventually } from "../workbench";
import { ODD_NAME } from "./files";
import { clickTestButton, revealTest, testRow } from "./testing";

function seeStoppedAt(code: Workbench, name: string, line: number): Promise<void> {
  return code.see(".debug-call-stack .monaco-list-row", new RegExp(`${name}.*\\D${line}:\\d+`));
}

async function setBreakpoint(code: Workbench, line: number): Promise<void> {
  await code.goTo(line, 1);
  await code.press("F9");
  await code.editor.locator(".codicon-debug-breakpoint").waitFor();
}

function click(code: Workbench, button: string): Promise<void> {
  const name = new RegExp(`^${button}`);
  return code.page.locator(".debug-toolbar").getByRole("button", { name }).first().click();
}

async function finish(code: Workbench): Promise<void> {
  await code.command("Remove All Breakpoints");
  await click(code, "Continue");
  await code.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
}

function seeInlineValues(code: Workbench, wanted: string[]): Promise<void> {
  return eventually(async () => {
    const texts = await code.editor.locator(".debug-inline-value").allTextContents();
    assert.deepEqual(texts.map((text) => text.replace(/\s/g, " ").trim()).sort(), wanted);
  });
}

export function debugging(scenario: Declare): void {
  scenario("F5 stops at a breakpoint, shows a caller's variable and steps back", async (code) => {
    await code.openFile("scope.br");
    await setBreakpoint(code, 4);
    await code.press("F5");
    await seeStoppedAt(code, "report", 4);
    const variables = code.page.locator(".debug-variables .monaco-list-row");
    await code.see(variables, /step.*2/);
    const callers = variables.filter({ hasText: /caller/i }).first();
    if ((await callers.getAttribute("aria-expanded")) === "false") {
      await callers.click();
    }
    await code.see(variables, /budget.*700/);
    await seeInlineValues(code, ["budget = 700, step = 2", "step = 2", "step = 2"]);
    assert.doesNotMatch(await code.statusBar.innerText(), /selected/);
    await code.screenshot("stopped");

    await click(code, "Step Back");
    await seeStoppedAt(code, "report", 3);
    await code.see(variables, /step.*1/);
    await seeInlineValues(code, ["step = 1", "step = 1"]);
    await finish(code);
    await code.see(".repl", "702");
  });

  scenario("the Debug lens debugs an untitled buffer", async (code) => {
    await code.newFile("Minila");
    await code.type("y := 8;\nz := y * y;");
    await setBreakpoint(code, 2);
    await code.clickLens("Debug");
    await code.see(".debug-variables .monaco-list-row", /y.*8/);
    await finish(code);
    await code.see(".repl", /'z':\s64/);
  });

  scenario("a restart runs an untitled buffer's new text", async (code) => {
    await code.newFile("Beeline");
    await code.type('var a = "${file}"\nprint a');
    await setBreakpoint(code, 2);
    await code.press("F5");
    await seeInlineValues(code, ['a = "${file}"', 'a = "${file}"']);
    await code.goTo(1, 10);
    await code.type("50% ");
    await click(code, "Restart");
    await seeInlineValues(code, ['a = "50% ${file}"', 'a = "50% ${file}"']);
    await finish(code);
    await code.see(".repl", /50%\s\$\{file\}/);
  });

  scenario("input is typed into the console, and the last brace stops", async (code) => {
    await code.command("View: Show Explorer");
    await code.page.locator(".explorer-folders-view").getByText(ODD_NAME).click();
    await code.see(code.lines, "Hello");
    await setBreakpoint(code, 5);
    await code.press("F5");
    const input = code.page.locator(".repl-input-wrapper .monaco-editor.focused");
    for (const [question, answer] of [[/Name\?/, "Ada"], [/Hello,\sAda/, "2"]] as const) {
      await code.see(".repl", question);
      await input.waitFor();
      await code.type(`${answer}\n`);
    }
    await seeStoppedAt(code, "main", 5);
    await seeInlineValues(code, ['name = "Ada"', 'name = "Ada"']);
    assert.equal(await code.page.locator(".tab.dirty").count(), 0);
    await code.screenshot("at the last brace");
    await click(code, "Step Back");
    await seeStoppedAt(code, "main", 4);
    await finish(code);
  });

  scenario("a loop that prints without end is paused and stopped", async (code) => {
    await code.openFile("spin.br");
    await code.press("F5");
    await code.page.getByPlaceholder(/^Filter \(e\.g\. text, !exclude/).fill("held");
    await code.see(".repl .monaco-list-row", /lines\sof\soutput\sheld\sback/);
    await code.page.getByPlaceholder(/^Filter \(e\.g\. text, !exclude/).fill("");
    await click(code, "Pause");
    await code.editor.locator(".debug-top-stack-frame-line").waitFor();
    await click(code, "Continue");
    await click(code, "Stop");
    await code.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  });

  scenario("the Test Explorer debugs a test", async (code) => {
    await code.openFile("v4/tests/right.br");
    await setBreakpoint(code, 2);
    await code.command("Test: Clear All Results");
    await revealTest(code, "right.br");
    await clickTestButton(code, "right.br", "Debug Test");
    await code.editor.locator(".debug-top-stack-frame-line").waitFor();
    await finish(code);
    await revealTest(code, "right.br");
    await testRow(code, "right.br (Passed)").waitFor();
  });
}
