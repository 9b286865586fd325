import type { Declare } from "../session";

export function analysis(scenario: Declare): void {
  scenario("a mistake in a loop is explained, and its fix mends it", async (code) => {
    await code.openFile("total.br");
    await code.editor.locator(".squiggly-error").waitFor();
    await code.press("F8");
    await code.see(".marker-widget", "the first turn of the loop raises TYPE_ERROR");
    await code.see(".marker-widget", "`total` starts as a string");
    await code.screenshot("a mistake in a loop");
    await code.press("Escape", "Mod+.");
    await code.see(".action-widget .monaco-list-row.focused", "Start with `0`");
    await code.press("Enter");
    await code.editor.locator(".squiggly-error").waitFor({ state: "detached" });
    await code.press("F8");
    await code.see(".marker-widget", "this loop never ends");
  });
}
