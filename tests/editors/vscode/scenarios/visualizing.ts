import type { Locator } from "playwright-core";
import type { Declare } from "../session";
import type { Workbench } from "../workbench";

function inPanel(code: Workbench, selector: string): Locator {
  return code.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator(selector);
}

export function visualizing(scenario: Declare): void {
  scenario("Visualize follows edits, and keeps its picture through an error", async (code) => {
    await code.openFile("scope.br");
    await code.clickLens("Visualize");
    await code.see(inPanel(code, "#sentence"), "The run starts in main");
    await code.press("ArrowRight");
    await code.see(inPanel(code, "#sentence"), "budget holds 700.");
    await code.page.locator(".tab", { hasText: /^scope\.br/ }).click();
    await code.goTo(8, 15);
    await code.type(" +");
    await code.see(inPanel(code, "#problem"), /Line 8: .*last text that ran/);
    await code.see(inPanel(code, "#sentence"), "budget holds 700.");
    await code.type(" 1");
    await code.see(inPanel(code, "#sentence"), "budget holds 701.");
    await inPanel(code, "#problem").waitFor({ state: "hidden" });
  });

  scenario("Visualize takes the program's input", async (code) => {
    await code.openFile("reader.br");
    await code.command("Brewin: Visualize");
    await inPanel(code, "#input-text").fill("20\n22");
    await code.see(inPanel(code, "#position"), "of 4");
    await inPanel(code, "#view").press("End");
    await code.see(inPanel(code, "#output"), "42");
  });

  scenario("Visualize follows the debugger, also far into a run", async (code) => {
    await code.newFile("Minila");
    await code.type("i := 0; while i < 5000 do i := i + 1; od\nj := i;\nk := 1 / 0;");
    await code.goTo(2, 1);
    await code.press("F9");
    await code.command("Brewin: Visualize");
    await code.see(inPanel(code, "#sentence"), "The run starts");
    await code.page.locator(".tab", { hasText: "Untitled" }).first().click();
    await code.press("F5");
    await code.see(inPanel(code, "#position"), "Step 10,003 ");
    await code.see(inPanel(code, ".slot"), /i\s*5000/);
    await code.press("F10");
    await code.see(inPanel(code, "#sentence"), "j holds 5000");
    await code.screenshot("visualize beside the debugger");
    await code.press("F10");
    await code.see(inPanel(code, "#story.error"), "DivisionByZero");
    await code.command("Remove All Breakpoints");
    await code.press("Shift+F5");
    await code.see(inPanel(code, "#position"), "of 2,000+");
  });
}
