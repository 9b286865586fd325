import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { writeFiles } from "../codeServer";
import type { Declare } from "../session";
import { type Workbench, eventually } from "../workbench";
import { FILES } from "./files";

export function testRow(code: Workbench, label: string) {
  return code.page.locator(`.test-explorer .monaco-list-row[aria-label^="${label}"]`);
}

/** Shows the Test Explorer with the file's test in it. */
export async function revealTest(code: Workbench, name: string): Promise<void> {
  await code.command("Testing: Focus on Test Explorer View");
  for (const [folder, child] of [
    ["v4", "tests"],
    ["tests", name],
  ] as const) {
    await testRow(code, folder).waitFor();
    if ((await testRow(code, folder).getAttribute("aria-expanded")) === "false") {
      await testRow(code, folder).locator(".monaco-tl-twistie").click();
    }
    await testRow(code, child).waitFor();
  }
}

export async function clickTestButton(code: Workbench, name: string, title: string): Promise<void> {
  await testRow(code, name).hover();
  await testRow(code, name).getByRole("button", { name: title }).click();
}

async function chooseFromMenu(code: Workbench, name: string, title: string): Promise<void> {
  await testRow(code, name).click({ button: "right" });
  const entry = code.page.getByRole("menuitem", { name: title });
  // A menu ignores clicks just after it opens, but not keys.
  await entry.hover();
  await code.press("Enter");
}

export function testing(scenario: Declare): void {
  scenario("a test goes from red to green, with a diff", async (code) => {
    await code.openFile("v4/tests/adds.br");
    await revealTest(code, "adds.br");
    await code.command("Test: Run All Tests");
    await testRow(code, "adds.br (Failed)").waitFor();
    await testRow(code, "right.br (Passed)").waitFor();
    assert.equal(await testRow(code, "sum.br").count(), 0);
    await code.command("Test: Peek Output");
    await code.see(".monaco-diff-editor .editor.original", "3");
    await code.see(".monaco-diff-editor .editor.modified", "2");
    await code.screenshot("a failed test");
    await code.press("Escape");

    await code.openFile("v4/tests/adds.br");
    await code.goTo(2, 9);
    await code.press("Delete", "2");
    await clickTestButton(code, "adds.br", "Run Test");
    await testRow(code, "adds.br (Passed)").waitFor();
  });

  scenario("bless writes the output into the test", async (code, server) => {
    await revealTest(code, "stale.br");
    await chooseFromMenu(code, "stale.br", "Accept the Output (Bless)");
    await testRow(code, "stale.br (Passed)").waitFor();
    const file = path.join(server.workspace, "v4/tests/stale.br");
    assert.match(fs.readFileSync(file, "utf8"), /\*OUT\*\n5\n\*OUT\*/);
  });

  scenario("the button on a diff blesses too", async (code, server) => {
    writeFiles(server.workspace, { "v4/tests/stale.br": FILES["v4/tests/stale.br"] });
    await revealTest(code, "stale.br");
    await clickTestButton(code, "stale.br", "Run Test");
    await testRow(code, "stale.br (Failed)").click();
    await code.see(".tab.active", "stale.br");
    await code.command("Test: Peek Output");
    await code.editor.getByText("Accept the Output (Bless)").click();
    await testRow(code, "stale.br (Passed)").waitFor();
    await code.see(code.lines, "*OUT*5*OUT*");
  });

  scenario("blessing a test asks for the input that it lacks", async (code, server) => {
    const file = "v4/tests/asks.br";
    writeFiles(server.workspace, {
      [file]: "func main() { print(inputs()); }\n/*\n*OUT*\n*OUT*\n*/\n",
    });
    await revealTest(code, "asks.br");
    await chooseFromMenu(code, "asks.br", "Accept the Output (Bless)");
    await code.see(".quick-input-title", "which line 1 reads");
    await code.type("Ada\n");
    await testRow(code, "asks.br (Passed)").waitFor();
    const text = fs.readFileSync(path.join(server.workspace, file), "utf8");
    assert.match(text, /\*IN\*\nAda\n\*IN\*\n\n\*OUT\*\nAda\n\*OUT\*/);
  });

  scenario("the second profile runs the student's interpreter", async (code, server) => {
    await revealTest(code, "right.br");
    await chooseFromMenu(code, "right.br", "Execute Using Profile...");
    await code.pick("My interpreter");
    await code.pick("interpreterv4.py");
    await testRow(code, "right.br (Failed)").click();
    await code.command("Test: Peek Output");
    await code.see(".monaco-diff-editor .editor.modified", /from\sthe\sstudent/);
    await eventually(() => {
      const settings = fs.readFileSync(
        path.join(server.workspace, ".vscode/settings.json"),
        "utf8",
      );
      assert.match(settings, /"brewin.test.interpreter": "interpreterv4.py"/);
    });
  });

  scenario("the tree follows files that come and go", async (code, server) => {
    await revealTest(code, "right.br");
    writeFiles(server.workspace, { "more/new.br": "/*\n*OUT*\n*OUT*\n*/\n" });
    await testRow(code, "more").waitFor();
    fs.rmSync(path.join(server.workspace, "more"), { recursive: true });
    await testRow(code, "more").waitFor({ state: "detached" });
  });
}
