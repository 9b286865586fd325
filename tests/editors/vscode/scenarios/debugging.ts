import type { Declare } from "../session";
import type { Workbench } from "../workbench";
import { clickTestButton, revealTest, testRow } from "./testing";

function seeStoppedAt(code: Workbench, name: string, line: number): Promise<void> {
  return code.see(".debug-call-stack .monaco-list-row", new RegExp(`${name}.*\\D${line}:\\d+`));
}

async function setBreakpoint(code: Workbench, line: number): Promise<void> {
  await code.goTo(line, 1);
  await code.press("F9");
  await code.editor.locator(".codicon-debug-breakpoint").waitFor();
}

async function finish(code: Workbench): Promise<void> {
  await code.command("Remove All Breakpoints");
  await code.page
    .locator(".debug-toolbar")
    .getByRole("button", { name: /^Continue/ })
    .click();
  await code.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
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
    await code.screenshot("stopped");

    await code.page.locator(".debug-toolbar").getByRole("button", { name: "Step Back" }).click();
    await seeStoppedAt(code, "report", 3);
    await code.see(variables, /step.*1/);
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
