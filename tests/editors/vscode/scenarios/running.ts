import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import type { Declare } from "../session";
import { BRIEFLY, eventually } from "../workbench";
import { FILES, ODD_NAME } from "./files";

export function running(scenario: Declare): void {
  scenario("runs an unsaved buffer that reads input, and links its error", async (code, server) => {
    await code.page.locator(".explorer-folders-view").getByText(ODD_NAME).click();
    await code.see(code.lines, "Hello");
    await code.goTo(3, 15);
    await code.type("oo");
    await code.clickLens("Run");
    await code.see(code.terminal, "Name?");
    await code.terminal.click({ force: true });
    await code.type("Adx");
    await code.press("Backspace", "ArrowUp", "a", "Enter");
    await code.see(code.terminal, "Hellooo, Ada");
    await code.press("0", "Enter");
    await code.see(code.terminal, /FAULT_ERROR.*exit\scode\s1/);
    assert.equal(fs.readFileSync(path.join(server.workspace, ODD_NAME), "utf8"), FILES[ODD_NAME]);

    const location = code.terminal.locator("span", { hasText: /\.br:4:\d+/ }).first();
    const atStart = { force: true, position: { x: 30, y: 8 }, ...BRIEFLY };
    await eventually(async () => {
      // The terminal looks for links only when the mouse comes from another line.
      await code.terminal.hover(atStart);
      await location.hover(atStart);
      await code.page.getByText("Go to this line").waitFor(BRIEFLY);
      await location.click({ ...atStart, modifiers: ["ControlOrMeta"] });
      await code.statusBar.getByText("Ln 4,").waitFor(BRIEFLY);
    });
  });

  scenario("Ctrl-C stops an endless run from the title bar", async (code) => {
    await code.openFile("spin.br");
    await code.page
      .locator(".editor-actions")
      .getByRole("button", { name: /Run File/ })
      .click();
    await code.see(code.terminal, "again");
    await code.terminal.click({ force: true });
    await code.press("Control+c");
    await code.see(code.terminal, "Stopped.");
  });

  scenario("the key runs an untitled buffer", async (code) => {
    await code.newFile("Minila");
    await code.type("y := 8 * 8;");
    await code.press("Control+Alt+r");
    await code.see(code.terminal, /\{'y':\s64\}.*Finished/);
  });
}
